import { decodeNarrow, narrowBytesOf } from '../binary/narrow-text.ts';
import { cutText } from '../../names.ts';

const maxTextLength = 1000;
/**
 * Windows-1252 leaves five bytes unassigned that other code pages use. Until `recoverText` has
 * judged them they stand this far up, among the private-use characters, and not as control codes.
 */
const unassignedOffset = 0xf000;

/** A tag's value as one line of text. */
export function textOf(value: unknown): string {
  if (typeof value !== 'string') return '';
  // Fields that are Latin-1 by the book often hold UTF-8 or Windows-1252.
  const bytes = /[^\0-\x7f]/.test(value) && narrowBytesOf(value);
  const text = cutText(bytes ? decodeNarrow(bytes) : value, maxTextLength);
  return oneLine(bytes ? text.replace(/[\x81\x8d\x8f\x90\x9d]/g, shifted(unassignedOffset)) : text);
}

/** The bytes that `textOf` made `text` of, if it read them as Windows-1252. */
export function legacyBytesOf(text: string): Uint8Array | undefined {
  return narrowBytesOf(
    text.replace(/[\uf081\uf08d\uf08f\uf090\uf09d]/g, shifted(-unassignedOffset)),
  );
}

export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\ufeff]+/gu, ' ').trim();
}

function shifted(offset: number): (character: string) => string {
  return (character) => String.fromCharCode(character.charCodeAt(0) + offset);
}
