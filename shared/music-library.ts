import type { Fault } from './errors.ts';
import type { Library } from './model.ts';

/** The music folder on the computer. Ids are paths from that folder, with `/`. */
export interface MusicLibrary extends Library {
  path: string;
  skipped: Fault[];
}
