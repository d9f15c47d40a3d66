import { posix } from 'node:path';
import { decodePlaylist } from '../../../../shared/formats/playlist/decode.ts';
import { encodeM3u } from '../../../../shared/formats/playlist/encode.ts';
import { interpretLocation } from '../../../../shared/formats/playlist/location.ts';
import { fold, folderOf, stemOf } from '../../../../shared/names.ts';
import { nameOnPlayer } from '../files/naming.ts';
import { maxStemBytes } from '../files/paths.ts';
import { clipFirmware } from './firmware.ts';

export interface PlaylistFile {
  path: string;
  name: string;
  /** As written. */
  locations: string[];
  /** Its lines end as the firmware needs. With bare line feeds it shows an empty list. */
  crlf: boolean;
}

/** Holds, in percent encoding, a name that a file cannot have. */
const nameLine = /^#EXTM3U\r\n#CRADLE-NAME:([!-~]+)\r\n/;

export function parsePlaylist(path: string, bytes: Uint8Array): PlaylistFile {
  const text = Buffer.from(bytes).toString('latin1');
  return {
    path,
    name: typedName(text, stemOf(path)) ?? stemOf(path).normalize(),
    locations: decodePlaylist(bytes),
    crlf: !/(?<!\r\0?)\n/.test(text),
  };
}

function typedName(text: string, stem: string): string | undefined {
  const encoded = nameLine.exec(text)?.[1];
  const name = encoded && new URLSearchParams(`name=${encoded}`).get('name');
  // Once the file has been renamed by hand, its own name counts.
  const stems = [stem, stem.replace(/ \(\d+\)$/, '')].map(fold);
  return name && stems.includes(fold(stemFor(name))) ? name : undefined;
}

/** The file name of a playlist called `name`, but for a number that tells it from another. */
export function stemFor(name: string): string {
  return nameOnPlayer(name, clipFirmware, maxStemBytes);
}

export function playlistText({ path, name, locations }: Omit<PlaylistFile, 'crlf'>): string {
  const text = encodeM3u(
    locations.map((location) => ({ location })),
    { lineEnd: '\r\n' },
  );
  if (name === stemOf(path).normalize()) return text;
  const encoded = encodeURIComponent(name.toWellFormed());
  return text.replace('\r\n', () => `\r\n#CRADLE-NAME:${encoded}\r\n`);
}

/** The line that names `track` in the playlist at `playlist`. */
export function locationOf(track: string, playlist: string): string {
  return posix.relative(`/${folderOf(playlist)}`, `/${track}`).replaceAll('/', '\\');
}

/** The paths from the root that a line can mean, the likeliest first. None if it is elsewhere. */
export function pathsMeantBy(location: string, playlist: string): string[] {
  const meaning = interpretLocation(location);
  if (meaning.kind !== 'file') return [];
  return meaning.paths
    .filter((path) => !/^[\\/]?(mmc:1:|<microSD\d>)/i.test(path))
    .flatMap((path) => {
      const absolute = /^(?:\/?mmc:0:|[a-z]:)?\/(.*)$/is.exec(path)?.[1];
      return absolute === undefined ? [posix.join(folderOf(playlist), path), path] : [absolute];
    })
    .map((path) => posix.normalize(path));
}
