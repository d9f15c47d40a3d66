import { CradleError } from '../../errors.ts';
import type { WrittenProperty } from './properties.ts';

export interface TagValue {
  key: string;
  /** Text, a number, a flag, or the `{ rating }` of ID3's POPM frame. */
  value: unknown;
}

/** One entry of a tag. An entry that an edit leaves alone is written back from its `bytes`. */
export interface TagItem extends TagValue {
  bytes: Uint8Array;
}

/** The entries that hold `text` in one kind of tag. None where it has no place for the property. */
export type ItemMaker<Item = TagItem> = (property: WrittenProperty, text: string) => Item[];

/** A longer entry is a cover or the like, and is not decoded. */
export const maxTextBytes = 1 << 16;
const maxItems = 10_000;

export function checkedCount(count: number): number {
  if (count > maxItems) throw new CradleError('limit', `Its tag has over ${maxItems} entries.`);
  return count;
}

/** Most programs store stars as per cent where a format has no scale of its own. */
export function storedText(property: WrittenProperty, text: string): string {
  return property === 'rating' ? String(20 * Number(text)) : text;
}
