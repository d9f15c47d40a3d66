import * as v from 'valibot';
import type { Category } from './tags.ts';

export const modelIds = [
  'nw-s23',
  'gmini-120',
  'gmini-220',
  'clip-plus',
  'clip',
  'clip-zip',
  'fuze',
  'fuze-plus',
  'clip-sport',
  'clip-jam',
  'sport-go',
  'sport-plus',
  'ipod',
  'rockbox',
  'generic',
] as const;
export type ModelId = (typeof modelIds)[number];

export interface Capabilities {
  /**
   * `directories`: a track's folder and file name come from its tags, and the user sees them.
   * `opaque`: the files have names that mean nothing, and keep them for good.
   */
  layout: 'directories' | 'opaque';
  /**
   * `folders`: flat and ordered, and the only way to reach a track, so every track stands in at
   * least one and `PlayerContents.playlists` stays empty. `none`: no list may be made for it.
   */
  lists: 'playlists' | 'folders' | 'none';
  /** Where the player cuts a list's name short. */
  maxListName?: number;
  /** The player reads tags from the track files, so editing one rewrites the file. */
  tagsInFiles: boolean;
  /** The categories the player shows apart. */
  categories: Category[];
  /** Its tracks have a `playCount`. */
  countsPlays: boolean;
  /** Its screen shows covers, so those inside the files are worth their room. */
  showsArt: boolean;
  /** It evens out loudness by ReplayGain values, so a levelled copy keeps its audio. */
  readsGain?: boolean;
  /** It may play folders and files in the order in which they were made. */
  playsInDiskOrder?: boolean;
  /** Setting up a blank one takes a serial. */
  needsSerial: boolean;
}

/** What the owner of a plain USB player can say that it plays. */
export const formatNames = ['mp3', 'wma', 'ogg', 'flac', 'aac', 'wav'] as const;
export type FormatName = (typeof formatNames)[number];

const folder = v.pipe(v.string(), v.maxLength(200));

/** Folders start at the player's root, which is the empty one. */
export const folderSettingsSchema = v.object({
  musicFolder: folder,
  /** Null for a player that reads no playlists. */
  playlistFolder: v.nullable(folder),
  formats: v.array(v.picklist(formatNames)),
  /** Playlist lines have `\` between folders. */
  backslashes: v.boolean(),
});
export type FolderSettings = v.InferOutput<typeof folderSettingsSchema>;

/** The model of an opened player has the name, capabilities and settings that its volume gives. */
export interface Model {
  id: ModelId;
  name: string;
  /** Which picture the window shows. */
  family: 'walkman' | 'gmini' | 'sansa' | 'ipod' | 'rockbox' | 'generic';
  /** Names all models of the family at once. */
  familyName: string;
  /** How to connect it, for the empty window. */
  connecting: string;
  capabilities: Capabilities;
  /** Only for a model that its owner describes. Setting it up again changes them. */
  folderSettings?: FolderSettings;
  /**
   * Only on an opened player: the other models that its owner may say it is. They are its second
   * firmware, and siblings whose disks look the same. Setting it up as one of them switches.
   */
  alternatives?: ModelId[];
}
