// Windows Media Player's playlists, and Zune's, which differ only in their extension.

import type { Entry, PlaylistContents } from '../contents.ts';
import { checkEntryCount } from '../decode.ts';
import { parseXml, type Pause } from './parse.ts';

export async function decodeWpl(bytes: Uint8Array, pause?: Pause): Promise<PlaylistContents> {
  const entries: Entry[] = [];
  let isQuery = false;
  function open(_parent: string, name: string, attributes: Record<string, string>): void {
    isQuery ||= name === 'smartplaylist';
    if (name !== 'media') return;
    const source = Object.entries(attributes).find(([key]) => key.toLowerCase() === 'src');
    const location = source?.[1].trim();
    checkEntryCount(entries.push({ locations: location ? [location] : [] }));
  }
  await parseXml(bytes, { root: 'smil', open }, pause);
  // An "auto playlist" is a search in that program's own library.
  return { playlists: isQuery && entries.length === 0 ? [] : [{ entries }], ratings: [] };
}
