import type { Tags } from '../../../../shared/tags.ts';

/** Where one track starts. */
export interface Mark {
  /** Absent where a cue sheet's time cannot be read. */
  seconds?: number;
  /** Only the fields that are known. */
  tags: Partial<Tags>;
}

/** Where the tracks start in one audio file, and what is known of each. Plain JSON. */
export interface Marks {
  kind: 'cue' | 'chapters';
  starts: Mark[];
  /** The path of a cue sheet that is surely meant for this file, and so is at fault if it does not fit. */
  sheet?: string;
}
