import type { Category } from './tags.ts';

export const modelIds = ['nw-s23', 'gmini-120', 'gmini-220', 'clip-plus'] as const;
export type ModelId = (typeof modelIds)[number];

export interface Capabilities {
  /**
   * `lists`: flat, ordered, and the player's only playlists; `Library.playlists` stays empty and
   * every track stands in at least one folder. `directories`: where the files lie on the volume.
   */
  folders: 'lists' | 'directories';
  /** Tags live in the track files, so that editing one rewrites the file. */
  tagsInFiles: boolean;
  /** The categories the player shows apart. */
  categories: Category[];
  /** Setting up a blank one takes a serial. */
  needsSerial: boolean;
}

export interface Model {
  id: ModelId;
  name: string;
  /** Which picture the window shows. Models of one family can be told apart only by the user. */
  family: 'walkman' | 'gmini' | 'clip';
  /** How to connect it, for the empty window. */
  connecting: string;
  capabilities: Capabilities;
}
