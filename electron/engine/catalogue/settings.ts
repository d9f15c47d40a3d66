// What the user has told Cradle about folders of the library, as options for a reading.
import { markedCategories, marksRevision } from '../podcasts/marks.ts';
import type { ReadOptions } from '../types/catalogue.ts';

export function withSettings(options: ReadOptions): ReadOptions {
  return { markedAs: markedCategories(), ...options };
}

/** Differs after every change to the settings. */
export function settingsRevision(): string {
  return marksRevision();
}
