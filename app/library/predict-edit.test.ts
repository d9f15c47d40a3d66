import { expect, it } from 'vitest';
import type { LibraryEdit } from '../../shared/library-edits.ts';
import { predictLibraryEdit, undoOf } from './predict-edit.ts';
import { libraryOf } from './testing/library.ts';

const library = libraryOf({ a: { rating: 2 }, b: {} }, { Mix: ['a', 'b', 'a'] });

it.each<LibraryEdit>([
  { kind: 'rate', tracks: ['a', 'b'], rating: 5 },
  { kind: 'create-playlist', id: 'new', name: 'New' },
  { kind: 'rename-playlist', id: 'Mix', name: 'Other' },
  { kind: 'delete-playlist', id: 'Mix' },
  { kind: 'add-to-playlist', id: 'Mix', tracks: ['b'], at: 0 },
  { kind: 'set-playlist-tracks', id: 'Mix', tracks: [] },
  { kind: 'save-smart-playlist', id: 'new', name: 'All', smart: { match: 'all', rules: [] } },
])('takes $kind back', (edit) => {
  const edited = predictLibraryEdit(library, edit);
  expect(edited).not.toEqual(library);
  expect(undoOf(library, edit).reduce(predictLibraryEdit, edited)).toEqual(library);
});
