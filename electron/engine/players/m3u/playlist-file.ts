import { decodePlaylist } from '../../../../shared/formats/playlist/decode.ts';
import { encodeM3u } from '../../../../shared/formats/playlist/encode.ts';
import { extensionOf, fold, stemOf } from '../../../../shared/names.ts';
import { beyondAscii, beyondBasicPlane, type Firmware } from '../files/firmware.ts';
import { nameOnPlayer, romanisedName } from '../files/naming.ts';
import { maxStemBytes } from '../files/paths.ts';
import type { PlaylistRules } from './rules.ts';

export interface PlaylistFile {
  path: string;
  name: string;
  /** As written. */
  locations: string[];
  /** No line ends in a bare line feed. */
  crlf: boolean;
}

/** Holds, in percent encoding, a name that a file cannot have. */
const nameLine = /^(?:\xef\xbb\xbf)?#EXTM3U\r?\n#CRADLE-NAME:([!-~]+)\r?\n/;

/** A track of the other volume stands in a comment, which the player passes over and Cradle reads. */
const elsewhereMark = '#CRADLE-ELSEWHERE:';

export function parsePlaylist(path: string, bytes: Uint8Array, firmware: Firmware): PlaylistFile {
  const text = Buffer.from(bytes).toString('latin1');
  const encoded = nameLine.exec(text)?.[1];
  const typed = encoded && new URLSearchParams(`name=${encoded}`).get('name');
  // Once the file has been renamed by hand, its own name counts.
  const isCurrent = typed && isNamedAfter(path, typed, firmware);
  return {
    path,
    name: isCurrent ? typed : stemOf(path).normalize(),
    locations: decodePlaylist(
      text.includes(elsewhereMark)
        ? Buffer.from(text.replaceAll(elsewhereMark, ''), 'latin1')
        : bytes,
    ),
    crlf: !/(?<!\r\0?)\n/.test(text),
  };
}

/** The file may be named in the alphabet of either firmware, or with Chinese readings. */
function isNamedAfter(path: string, name: string, firmware: Firmware): boolean {
  const stems = [stemOf(path), stemOf(path).replace(/ \(\d+\)$/, '')].map(fold);
  const ascii = { ...firmware, foreignCharacters: beyondAscii };
  return [
    stemFor(name, ascii),
    stemFor(name, { ...firmware, foreignCharacters: beyondBasicPlane }),
    romanisedName(name, ascii, maxStemBytes),
  ].some((stem) => stems.includes(fold(stem)));
}

/** The file name of a playlist called `name`, but for a number that tells it from another. */
export function stemFor(name: string, firmware: Firmware): string {
  return nameOnPlayer(name, firmware, maxStemBytes);
}

export function playlistText(
  { path, name, locations }: Omit<PlaylistFile, 'crlf'>,
  { lineEnd, extension }: PlaylistRules,
): string {
  let text = encodeM3u(
    locations.map((location) => ({ location })),
    { lineEnd },
  );
  text = text.replace(/^(?=<(memory|card)>:)/gm, elsewhereMark);
  if (name !== stemOf(path).normalize()) {
    const encoded = encodeURIComponent(name.toWellFormed());
    text = text.replace(lineEnd, () => `${lineEnd}#CRADLE-NAME:${encoded}${lineEnd}`);
  }
  // A firmware that knows `.m3u8` reads `.m3u` as UTF-8 only behind a byte order mark.
  const needsMark = extension === 'm3u8' && extensionOf(path) === 'm3u' && text.match(beyondAscii);
  return needsMark ? `\ufeff${text}` : text;
}
