import { isAscii } from '../../shared/names.ts';

/** Blind to case, accents and character width. */
export function plain(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** Tests whether text that went through `plain` holds every word of `query`. */
export function searchFor(query: string): (plainText: string) => boolean {
  const words = wordsOf(query);
  return (plainText) => words.every((word) => plainText.includes(word));
}

export function wordsOf(query: string): string[] {
  return plain(query).split(/\s+/).filter(Boolean);
}
