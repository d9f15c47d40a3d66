import { decodeNarrow } from '../binary/narrow-text.ts';

/** The `name: value` lines of `rockbox-info.txt` or a `.cfg` file, by name in lower case. */
export function decodeSettings(bytes: Uint8Array): Map<string, string> {
  const settings = new Map<string, string>();
  for (const line of decodeNarrow(bytes).split(/[\r\n]/)) {
    const colon = line.indexOf(':');
    const name = line.slice(0, Math.max(0, colon)).trim().toLowerCase();
    if (name && !name.startsWith('#')) settings.set(name, line.slice(colon + 1).trim());
  }
  return settings;
}

interface VolumePath {
  /** Such as `/<microSD1>`. Empty when the path names no volume. */
  prefix: string;
  /** The number in the prefix, which is all that Rockbox reads of it. */
  volume?: number;
  /** Without the slash in front. */
  path: string;
}

export function splitVolume(path: string): VolumePath {
  const [prefix = '', number] = /^\/?<[^/<>\d]*(\d+)>(?=\/|$)/.exec(path) ?? [];
  const volume = number === undefined ? undefined : Number(number);
  return { prefix, volume, path: path.slice(prefix.length).replace(/^\/+/, '') };
}
