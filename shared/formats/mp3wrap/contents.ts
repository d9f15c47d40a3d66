import type { Fault } from '../../errors.ts';

/** What an Mp3Wrap file holds. */
export interface WrapContents {
  path: string;
  parts: { name: string; bytes: number }[];
  /** Absent when the file is whole and its checksum right. */
  damage?: Fault;
}

export interface Unwrapped {
  folder: string;
  /** The files that were written, in the order of the parts. */
  files: string[];
  /** The parts that were not, and why. */
  skipped: Fault[];
}
