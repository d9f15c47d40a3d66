// The XML Shareable Playlist Format, version 1: https://xspf.org/spec

import type { Entry, PartHint, PlaylistContents } from '../contents.ts';
import { checkEntryCount, hintInOption, titleOf } from '../decode.ts';
import { parseXml, type Pause } from './parse.ts';

const listPath = '/playlist/tracklist';
const trackPath = `${listPath}/track`;
const maxLocationsOfTrack = 8;

export async function decodeXspf(bytes: Uint8Array, pause?: Pause): Promise<PlaylistContents> {
  const entries: Entry[] = [];
  /** The folder of the `xml:base` that holds in each open element. */
  const bases: string[] = [];

  function open(parent: string, name: string, attributes: Record<string, string>): void {
    const [own, outer = ''] = [attributes['xml:base'], bases.at(-1)];
    bases.push(own ? resolved(own.slice(0, own.lastIndexOf('/') + 1), outer) : outer);
    if (parent !== listPath || name !== 'track') return;
    checkEntryCount(entries.push({ locations: [], isUri: true }));
  }

  function close(parent: string, name: string, content: string): void {
    const [base, entry, text] = [bases.pop(), entries.at(-1), content.trim()];
    if (!entry || !text || !parent.startsWith(trackPath)) return;
    const said =
      parent === trackPath ? hintIn(name, text) : name === 'option' && hintInOption(text);
    if (said) entry.hint = { ...entry.hint, ...said };
    if (parent !== trackPath) return;
    if (name === 'title') entry.title = titleOf(text);
    if (name === 'location' && entry.locations.length < maxLocationsOfTrack) {
      entry.locations.push(resolved(text, base));
    }
  }

  await parseXml(bytes, { root: 'playlist', open, close }, pause);
  return { playlists: [{ entries }], ratings: [] };
}

function hintIn(name: string, text: string): PartHint | undefined {
  if (name === 'title') return { title: titleOf(text) };
  if (!(Number(text) > 0)) return undefined;
  if (name === 'tracknum') return { trackNumber: Number(text) };
  return name === 'duration' ? { lengthSeconds: Number(text) / 1000 } : undefined;
}

function resolved(uri: string, base = ''): string {
  const isAbsolute = /^([\\/]|[a-z][a-z\d+.-]*:)/i.test(uri);
  return isAbsolute ? uri : base + uri;
}
