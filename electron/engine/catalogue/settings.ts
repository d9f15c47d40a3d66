// What Cradle has stored about the library's folders, which a catalogue is assembled with.
import type { Fault } from '../../../shared/errors.ts';
import { codePagesFile, type NamedFolder } from '../library/code-pages.ts';
import { datesFile } from '../library/dates-added.ts';
import { loadMarks, markedCategories, marksRevision } from '../podcasts/marks.ts';
import { loadHomeFileNow, revisionOf } from '../storage/home-file.ts';
import type { ReadOptions } from '../types/catalogue.ts';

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

/** Differs after every change to the settings. */
export function settingsRevision(): string {
  return marksRevision() + revisionOf(codePagesFile);
}
