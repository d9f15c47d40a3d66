// Old taggers stored text in their system's code page, in fields that are Latin-1 by the book.
// One name is often too short to tell which, so an album's names are judged together.

import { codePageOf, decodeAmong } from '../../../../shared/formats/binary/code-pages.ts';
import { decodeIn } from '../../../../shared/formats/binary/narrow-text.ts';
import type { CodePage } from '../../../../shared/formats/text/code-page-names.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { legacyBytesOf, oneLine } from '../../../../shared/formats/tags/text.ts';

const textFields = [
  'title',
  'artist',
  'album',
  'albumArtist',
  'genre',
  'titleSort',
  'artistSort',
  'albumSort',
  'albumArtistSort',
  'composer',
  'comment',
] as const;

/** One to three letters from outside Latin-1 that touch no Latin letter. */
const strayLetters = /^[^\x80-\uffff]*(?<![a-z])[\u0100-\u07ff]{1,3}(?![a-z])[^\x80-\uffff]*$/i;

/**
 * `album` with the text restored that is in an old code page. True Latin-1 stays, and so does each
 * object in which nothing changes.
 */
export function recoverText<Track extends Tags>(album: Track[]): Track[] {
  const texts = new Set<string>();
  for (const tags of album) for (const field of textFields) texts.add(tags[field] ?? '');
  for (const { artists = [], genres = [] } of album)
    for (const name of [...artists, ...genres]) texts.add(name);
  const suspects = [...texts]
    .filter((text) => /[^\0-\x7f]/.test(text))
    .map((text) => ({ text, bytes: legacyBytesOf(text) }));
  if (suspects.length === 0) return album;
  const codePage = codePageOf(suspects.flatMap(({ bytes }) => bytes ?? []));
  const recovered = new Map<string, string>();
  for (const { text, bytes = mistakenForUtf8(text, codePage) } of suspects) {
    if (bytes) recovered.set(text, oneLine(decodeAmong(bytes, codePage)));
  }
  return album.map((tags) => reread(tags, (text) => recovered.get(text) ?? text));
}

/** `tags` with their text read in the code page that the user named. Text in Unicode stays. */
export function readIn<Track extends Partial<Tags>>(tags: Track, codePage: CodePage): Track {
  return reread(tags, (text) => {
    const bytes =
      /[^\0-\x7f]/.test(text) && (legacyBytesOf(text) ?? mistakenForUtf8(text, codePage));
    return bytes ? oneLine(decodeIn(bytes, codePage).replace(/\ufffd$/, '')).normalize() : text;
  });
}

function reread<Track extends Partial<Tags>>(tags: Track, read: (text: string) => string): Track {
  const changes: Partial<Tags> = {};
  for (const field of textFields) {
    const text = tags[field] && read(tags[field]);
    if (text !== tags[field]) changes[field] = text;
  }
  for (const field of ['artists', 'genres'] as const) {
    const names = tags[field]?.map(read);
    if (names?.some((name, index) => name !== tags[field]?.[index])) changes[field] = names;
  }
  return Object.keys(changes).length === 0 ? tags : { ...tags, ...changes };
}

/** One Chinese or Korean character in seven is also a valid character of UTF-8. */
function mistakenForUtf8(text: string, codePage: string | undefined): Uint8Array | undefined {
  const isPossible = (codePage === 'gbk' || codePage === 'euc-kr') && strayLetters.test(text);
  return isPossible ? new TextEncoder().encode(text) : undefined;
}
