import type { Tags } from '../../tags.ts';
import type { ItemMaker, TagItem } from './item.ts';
import { entriesOf, propertyOf, valuesOf, type WrittenProperty } from './properties.ts';
import { statedIn } from './read.ts';

/** What a file's tags are to say. */
export interface TagEdit {
  tags: Tags;
  /** Only these are written, except into a tag that is new. Without it, all of them. */
  only?: WrittenProperty[];
  /** For a copy: what a tag may take, beyond which its covers and other large entries go. */
  maxBytes?: number;
  /** For firmware that misreads Latin-1 in ID3: the frames that are to be in UTF-16 instead. */
  unicode?: 'new' | 'all';
}

/** `items` as `edit` wants them. The same array where they say the right thing already. */
export function editItems<Item extends TagItem>(
  items: Item[],
  make: ItemMaker<Item>,
  { tags, only, maxBytes }: TagEdit,
): Item[] {
  const kept = withinBytes(items, ({ bytes }) => bytes.length, maxBytes);
  const stated = statedIn([kept]);
  // No player reads "B2" as a number.
  const current = { ...valuesOf(stated), ...(stated.side && { track: undefined }) };
  const wrong = entriesOf(tags).filter(
    ([property, text]) =>
      (!only || items.length === 0 || only.includes(property)) && text !== current[property],
  );
  const replaced = new Set<string | undefined>(wrong.map(([property]) => property));
  if (replaced.has('date')) replaced.add('dayAndMonth');
  const others = kept.filter(({ key }) => !replaced.has(propertyOf(key)?.property));
  const made = wrong.flatMap(([property, text]) => (text ? make(property, text) : []));
  // In front, since some firmware gives up at a cover.
  return made.length === 0 && others.length === items.length ? items : [...made, ...others];
}

/** `parts` without the largest, as many as must go for the rest to fit. */
export function withinBytes<Part>(
  parts: Part[],
  sizeOf: (part: Part) => number,
  maxBytes = Infinity,
): Part[] {
  let total = parts.reduce((sum, part) => sum + sizeOf(part), 0);
  const dropped = new Set<Part>();
  for (const part of parts.toSorted((a, b) => sizeOf(b) - sizeOf(a))) {
    if (total <= maxBytes) break;
    dropped.add(part);
    total -= sizeOf(part);
  }
  return parts.filter((part) => !dropped.has(part));
}
