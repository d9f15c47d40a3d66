import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isWholeLibrary } from '../../shared/choice.ts';
import type { SyncChoice } from '../../shared/model.ts';
import { libraryOf } from '../library/testing/library.ts';
import { chosenBy, stateOf, toggled, withLiveTicks, type Chosen } from './chosen.ts';
import { identitiesOf } from './moved-ticks.ts';
import { tabs, tickablesIn } from './tickables.ts';
import { choiceOf, draftOf } from './ticks.ts';

const library = libraryOf(
  {
    'Rock/One/a': { artist: 'Shore', genre: 'Rock', rating: 5 },
    'Rock/One/b': { artist: 'Guest', albumArtist: 'SHORE', genre: 'Rock' },
    'Rock/Two/c': { artist: 'Shore', genre: 'Pop', rating: 3 },
    'Live/show.flac#1': { artist: 'Other' },
    'Live/show.flac#2': { artist: 'Other' },
    loose: {},
  },
  { Mix: ['Rock/One/a', 'loose', 'loose'] },
);
const everyTickable = tabs.flatMap((tab) => tickablesIn(library, tab, true));
const named = (name: string) => everyTickable.find((item) => item.name === name)!;
const from = (choice?: Partial<SyncChoice>) =>
  chosenBy(library, draftOf('/music', choice && { library: '/music', delete: true, ...choice }));
const click = (chosen: Chosen, name: string) => chosenBy(library, toggled(chosen, named(name)));
const after = (...names: string[]) => names.reduce(click, from());
const taken = ({ counts }: Chosen) =>
  library.tracks.filter((t) => counts[t.index]).map((t) => t.id);

it('takes an artist in any letter case, also as album artist', () => {
  expect(taken(after('Shore'))).toEqual(['Rock/One/a', 'Rock/One/b', 'Rock/Two/c']);
});

it('keeps a wide tick when a part of it is unticked, and mends it when that is ticked again', () => {
  expect(after('Shore', 'Rock/Two', 'Rock/One/b').draft).toMatchObject({
    artists: ['Shore'],
    except: ['album Rock/Two', 'Rock/One/b'],
  });
  expect(after('Shore', 'Rock/Two', 'Rock/Two').draft).toEqual(after('Shore').draft);
});

it('leaves a playlist’s track alone when its album is unticked', () => {
  expect(taken(after('Mix', 'Rock/One', 'Rock/One'))).toEqual(['Rock/One/a', 'loose']);
});

it('ticks a playlist even if its tracks are all taken', () => {
  expect(after('Shore', 'loose', 'Mix').draft.only).toContain('Mix');
});

it('understands what the command chose', () => {
  const chosen = from({ only: ['live/SHOW.flac', '/'], albums: ['rock/two'], minRating: 5 });
  expect(taken(chosen)).toEqual(library.tracks.map(({ id }) => id).toSpliced(1, 1));
  expect(taken(from({ only: ['mix'] }))).toEqual(['Rock/One/a', 'loose']);
});

it('keeps a tick that names nothing, but gives it to no sync', () => {
  const chosen = click(from({ artists: ['Gone'] }), 'Shore');
  expect(chosen.draft.artists).toEqual(['Gone', 'Shore']);
  expect(withLiveTicks(chosen).artists).toEqual(['Shore']);
  expect(chosen.removes).toBe(false);
});

it('follows a ticked album or track that has moved', () => {
  const { draft } = after('Rock/Two', 'loose');
  const moved = libraryOf({
    'New/c': { identity: 'Rock/Two/c' },
    'New/d': {},
    'Tidy/song': { identity: 'loose' },
    'Tidy/other': {},
  });
  const chosen = chosenBy(moved, draft, Object.fromEntries(identitiesOf(library, draft)));
  expect(withLiveTicks(chosen)).toMatchObject({ albumIds: ['album New'], only: ['Tidy/song'] });
  expect(chosen.removes).toBe(true);
});

it('flips what is clicked, and never turns an empty choice into the whole library', () => {
  const clicks = fc.array(fc.constantFrom(...everyTickable), { maxLength: 12 });
  fc.assert(
    fc.property(fc.boolean(), clicks, (everything, items) => {
      let chosen = from(everything ? {} : undefined);
      for (const item of items) {
        const wasTicked = stateOf(chosen, item) === true;
        chosen = chosenBy(library, toggled(chosen, item));
        expect(stateOf(chosen, item) === true).toBe(!wasTicked);
      }
      const choice = choiceOf(chosen.draft);
      expect(isWholeLibrary(choice)).toBe(everything);
      expect(taken(from(choice))).toEqual(taken(chosen));
    }),
  );
});
