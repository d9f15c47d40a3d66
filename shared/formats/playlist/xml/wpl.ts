// Windows Media Player's playlists, and Zune's, which have the same form.

import type { Entry, PlaylistContents } from '../contents.ts';
import { checkEntryCount, titleOf } from '../decode.ts';
import { parseXml, type Pause } from './parse.ts';

export async function decodeWpl(bytes: Uint8Array, pause?: Pause): Promise<PlaylistContents> {
  const entries: Entry[] = [];
  let isQuery = false;
  function open(_parent: string, name: string, attributes: Record<string, string>): void {
    isQuery ||= name === 'smartplaylist';
    if (name !== 'media') return;
    const source = Object.entries(attributes).find(([key]) => key.toLowerCase() === 'src');
    const location = source?.[1].trim();
    // Only Zune says more of a track than its file.
    const { trackTitle, duration } = attributes;
    const hint = trackTitle && {
      title: titleOf(trackTitle),
      lengthSeconds: Number(duration) / 1000 || undefined,
    };
    checkEntryCount(entries.push({ locations: location ? [location] : [], ...(hint && { hint }) }));
  }
  await parseXml(bytes, { root: 'smil', open }, pause);
  // An "auto playlist" is a search in that program's own library.
  return { playlists: isQuery && entries.length === 0 ? [] : [{ entries }], ratings: [] };
}
