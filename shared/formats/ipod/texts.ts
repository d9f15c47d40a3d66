// The `mhod` chunks that hold a record's texts, each marked with a type.

import { cutText } from '../../names.ts';
import { encodeWide } from '../binary/wide-text.ts';
import { concat, isTagged, newHead, numberAt, withFields } from './chunks.ts';

/** As iTunes cuts them. Much longer texts are reported to make an iPod restart without end. */
export const maxTextLength = 255;

export const mhodHeadBytes = 24;
const textStart = 40;
const textLayout = {
  length: [8, 4],
  type: [12, 4],
  encoding: [24, 4],
  textBytes: [28, 4],
  one: [32, 4],
} as const;
const encodings = { utf16: 1, utf8: 2 };
const [utf16, utf8] = [new TextDecoder('utf-16le', { ignoreBOM: true }), new TextDecoder()];

/** 0 for a chunk that is no `mhod`. */
export function typeOf(chunk: Uint8Array): number {
  return isTagged(chunk, 'mhod') ? numberAt(chunk, 12, 2) : 0;
}

/** An `mhod` of `length` bytes whose body is all zeros. */
export function newMhod(type: number, length: number): Uint8Array {
  const bytes = concat([newHead('mhod', mhodHeadBytes), new Uint8Array(length - mhodHeadBytes)]);
  return withFields(bytes, textLayout, { type, length });
}

/** The first text of this type among `children`, or an empty one. */
export function textIn(children: Uint8Array[], type: number): string {
  const mhod = children.find((child) => typeOf(child) === type);
  return mhod ? textOf(mhod) : '';
}

export function textOf(mhod: Uint8Array): string {
  const bytes = mhod.subarray(textStart, textStart + numberAt(mhod, textLayout.textBytes[0]));
  const isUtf8 = numberAt(mhod, textLayout.encoding[0]) === encodings.utf8;
  return (isUtf8 ? utf8 : utf16).decode(bytes).split('\0', 1)[0] ?? '';
}

/** `text` as it reads back once it has been stored. */
export function storedText(text: string): string {
  return cutText(text, maxTextLength).replace(/[\0\p{Surrogate}]/gu, ' ');
}

/** `children` with `text` where the old one of this type stood. An empty text is left out. */
export function withText(children: Uint8Array[], type: number, text: string): Uint8Array[] {
  const others = children.filter((child) => typeOf(child) !== type);
  if (!text) return others;
  const encoded = encodeWide(storedText(text));
  const mhod = withFields(newMhod(type, textStart + encoded.length), textLayout, {
    encoding: encodings.utf16,
    textBytes: encoded.length,
    one: 1,
  });
  mhod.set(encoded, textStart);
  const place = children.findIndex((child) => typeOf(child) === type);
  return others.toSpliced(place < 0 ? others.length : place, 0, mhod);
}
