import type { PlaylistContents } from '../contents.ts';
import { maxPlaylistBytes } from '../decode.ts';
import { decodeItunesLibrary, maxLibraryBytes } from './itunes.ts';
import type { XmlKind } from './kind.ts';
import type { Pause } from './parse.ts';
import { decodeWpl } from './wpl.ts';
import { decodeXspf } from './xspf.ts';

const decoders = { wpl: decodeWpl, xspf: decodeXspf, itunes: decodeItunesLibrary };

export function maxBytesOf(kind: XmlKind): number {
  return kind === 'itunes' ? maxLibraryBytes : maxPlaylistBytes;
}

export function decodeXml(
  kind: XmlKind,
  bytes: Uint8Array,
  pause?: Pause,
): Promise<PlaylistContents> {
  return decoders[kind](bytes, pause);
}
