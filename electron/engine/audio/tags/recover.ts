// Old taggers stored text in their system's code page, in fields that are Latin-1 by the book.
// One name is often too short to tell which, so an album's names are judged together.

import { codePageOf, decodeAmong } from '../../../../shared/formats/binary/code-pages.ts';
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
 * `album` with Cyrillic, Japanese, Chinese and Korean text restored. True Latin-1 stays, and so
 * does each object in which nothing changes.
 */
export function recoverText<Track extends Tags>(album: Track[]): Track[] {
  const texts = new Set<string>();
  for (const tags of album) for (const field of textFields) texts.add(tags[field] ?? '');
  const suspects = [...texts]
    .filter((text) => /[^\0-\x7f]/.test(text))
    .map((text) => ({ text, bytes: legacyBytesOf(text) }));
  if (suspects.length === 0) return album;
  const codePage = codePageOf(suspects.flatMap(({ bytes }) => bytes ?? []));
  const recovered = new Map<string | undefined, string>();
  for (const { text, bytes = mistakenForUtf8(text, codePage) } of suspects) {
    const reread = bytes ? oneLine(decodeAmong(bytes, codePage)) : text;
    if (reread !== text) recovered.set(text, reread);
  }
  return album.map((tags) => {
    const changed = textFields.filter((field) => recovered.has(tags[field]));
    const changes = changed.map((field) => [field, recovered.get(tags[field])] as const);
    return changed.length === 0 ? tags : { ...tags, ...Object.fromEntries(changes) };
  });
}

/** One Chinese or Korean character in seven is also a valid character of UTF-8. */
function mistakenForUtf8(text: string, codePage: string | undefined): Uint8Array | undefined {
  const isPossible = (codePage === 'gbk' || codePage === 'euc-kr') && strayLetters.test(text);
  return isPossible ? new TextEncoder().encode(text) : undefined;
}
