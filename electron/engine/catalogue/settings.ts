// What Cradle has stored about the library's folders, which a catalogue is assembled with.
import type { Fault } from '../../../shared/errors.ts';
import type { NamedCodePages } from '../../../shared/formats/text/code-page-names.ts';
import { codePagesFile, folderFinder, type NamedFolder } from '../library/code-pages.ts';
import { datesFile } from '../library/dates-added.ts';
import { loadMarks, markedCategories, marksRevision } from '../podcasts/marks.ts';
import { loadHomeFileNow, revisionOf } from '../storage/home-file.ts';
import type { LibraryFolder, ReadOptions } from '../types/catalogue.ts';
import { absoluteId } from './listing.ts';
import type { ReadFile } from './reading.ts';

export interface Settings {
  options: ReadOptions;
  codePages: NamedFolder[];
  /** Of the files that they are stored in. */
  faults: Fault[];
}

export function loadSettings(options: ReadOptions = {}): Settings {
  const { value, faults } = loadHomeFileNow(codePagesFile);
  return {
    options: { markedAs: markedCategories(), ...options },
    codePages: value.folders,
    faults: [...faults, ...loadMarks().faults, ...loadHomeFileNow(datesFile).faults],
  };
}

/** By the ids that the named folders have now. A drop has no `folders`, and its ids are paths. */
export function namedCodePages(
  named: NamedFolder[],
  files: ReadFile[],
  folders?: LibraryFolder[],
): NamedCodePages {
  if (named.length === 0) return {};
  const tracks = files.flatMap(({ id, scan }) =>
    scan.tracks.map(({ identity }) => ({ id, identity })),
  );
  const find = folderFinder(tracks, folders ?? []);
  return Object.fromEntries(
    named.flatMap((folder) => {
      const id = find(folder) ?? (folders ? undefined : absoluteId(folder.path));
      return id === undefined ? [] : [[id, folder.codePage]];
    }),
  );
}

/** Differs after every change to the settings. */
export function settingsRevision(): string {
  return marksRevision() + revisionOf(codePagesFile);
}
