import { CradleError } from '../../../errors.ts';
import { countOf } from '../../../units.ts';
import { typeName, type Block } from '../blocks.ts';
import type { Cursor } from '../cursor.ts';
import { record, type Drafts, type Field, type Fields, type Values } from './field.ts';

/** A block's header. */
const shortestEntry = 9;

/** What a content type means, and how its payload begins. */
export interface Layout<Value = unknown, Draft = never> {
  type: number;
  meaning: string;
  body: Field<Value, Draft>;
  /** Holds no blocks, so whatever looks like one in it is data. */
  flat: boolean;
}

export function layout<F extends Fields>(
  type: number,
  meaning: string,
  fields: F,
): Layout<Values<F>, Drafts<F>> {
  return { type, meaning, body: record(fields), flat: false };
}

export const flatLayout: typeof layout = (...parts) => ({ ...layout(...parts), flat: true });

/** The next child block, or the next of one type. */
export function child(type?: number): Field<Block, Uint8Array> {
  return {
    read(cursor) {
      const block = cursor.finder.next(cursor.offset, cursor.end, type);
      if (!block) throw new CradleError('damaged', 'A block inside it is missing.');
      // A hole before it may hide the child that was meant.
      cursor.refuseHoles(block.offset);
      cursor.children?.push(block);
      cursor.passTo(block.end);
      return block;
    },
    write: (writer, bytes) => void (bytes && writer.bytes(bytes)),
    show: (block) => `block ${typeName(block.type)}`,
  };
}

export interface Entries<Entry = Block> {
  /** An entry's id is its position, so one lost to damage leaves undefined in its place. */
  blocks: (Entry | undefined)[];
  /** Entries that survive between two stretches of damage, so that their ids are not known. */
  strays: Entry[];
  lost: number;
}

/**
 * A u32 count, then that many child blocks. Of a list of several `types`, any block counts that
 * follows an entry directly. A `preface` is one more block, before the others.
 */
export function entries(
  types: number | number[],
  preface?: Field<Block, Uint8Array>,
): Field<Entries, Uint8Array[]> {
  const nextEntry = ({ finder, offset, end, limits }: Cursor): Block | undefined => {
    if (typeof types === 'number') return finder.next(offset, end, types);
    let block = finder.next(offset, end);
    while (block && block.offset > offset && !types.includes(block.type)) {
      limits.records.spend(1);
      block = finder.next(block.offset + 1, end);
    }
    return block;
  };
  return {
    read(cursor) {
      const count = cursor.u32();
      if (count > 0) preface?.read(cursor);
      cursor.refuseHoles();
      const start = cursor.offset;
      const found: Block[] = [];
      while (found.length < count) {
        const block = nextEntry(cursor);
        if (!block) break;
        cursor.limits.records.spend(1);
        cursor.children?.push(block);
        found.push(block);
        cursor.offset = block.end;
      }
      cursor.passTo(cursor.offset);
      return numbered(cursor, found, start, count);
    },
    write(writer, blocks = []) {
      writer.u32(blocks.length - (preface ? 1 : 0));
      for (const bytes of blocks) writer.bytes(bytes);
    },
    show: ({ blocks, strays, lost }) =>
      countOf(blocks.filter(Boolean).length + strays.length, 'block') +
      (lost > 0 ? `, ${lost} unreadable` : ''),
  };
}

/**
 * Gives ids to what was `found` of a list of `count` entries that begins at `start`. Where some are
 * lost, those before the first gap count from the front, and those after the last from the back.
 */
export function numbered<Entry extends Pick<Block, 'offset' | 'end'>>(
  { finder, holes, end }: Cursor,
  found: Entry[],
  start: number,
  count: number,
): Entries<Entry> {
  const lost = count - found.length;
  if (lost === 0) return { blocks: found, strays: [], lost };
  const gaps: number[] = [];
  for (let index = 0; index <= found.length; index++) {
    const before = found[index - 1];
    const gap = { start: before?.end ?? start, end: found[index]?.offset ?? end };
    // A few bytes may close a list. A file that is cut short has its hole at the very end.
    const isGap =
      index < found.length
        ? gap.end > gap.start
        : gap.end - gap.start >= shortestEntry || holes.overlap(end, end + 1);
    if (!isGap) continue;
    gaps.push(index);
    if (gap.end < finder.bytes.length) holes.addGap(finder, gap, before?.offset ?? start);
  }
  const [first = found.length, last = first] = [gaps[0], gaps.at(-1)];
  const [front, back] = [found.slice(0, first), found.slice(last)];
  const isCountPossible = count * shortestEntry <= end - start;
  if (back.length === 0 || !isCountPossible)
    return { blocks: front, strays: found.slice(first), lost };
  const between = Array<undefined>(count - front.length - back.length).fill(undefined);
  return { blocks: [...front, ...between, ...back], strays: found.slice(first, last), lost };
}
