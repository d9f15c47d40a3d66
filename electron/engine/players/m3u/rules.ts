import type { VolumeName } from '../../../../shared/pair.ts';

/** How a firmware wants its `.m3u` playlists. */
export interface PlaylistRules {
  /** Where new ones go. */
  folder: string;
  /** A playlist goes into the deepest folder that holds all its tracks, if that is below `folder`. */
  besideTracks?: boolean;
  extension: 'm3u' | 'm3u8';
  separator: '/' | '\\';
  /** With `\r\n`, a playlist that has bare line feeds is taken to be unreadable for the player. */
  lineEnd: '\n' | '\r\n';
  /** Set to write paths from the root behind this, and not from the playlist's folder. */
  prefix?: string;
  /** This volume's number in a line such as `/<microSD1>/a.mp3`, where that is known. */
  volume?: number;
  /** The folder that a line's leading `/` stands for, if not the root. */
  root?: string;
  /** Lines with `..`, or with letters beyond ASCII, are known to play. */
  playsAnyLine?: boolean;
  /** Set on a paired player. */
  isPaired?: boolean;
  /** What a line puts in front of a path to name its volume. Without them, it cannot name the other. */
  volumePrefixes?: Record<VolumeName, string>;
  maxLists?: number;
  maxEntries?: number;
}
