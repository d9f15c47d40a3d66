import { CradleError } from '../../../errors.ts';
import { countOf } from '../../../units.ts';
import { typeName, type Block } from '../blocks.ts';
import { record, type Drafts, type Field, type Fields, type Values } from './field.ts';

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
      cursor.children?.push(block);
      cursor.offset = block.end;
      return block;
    },
    write: (writer, bytes) => void (bytes && writer.bytes(bytes)),
    show: (block) => `block ${typeName(block.type)}`,
  };
}

export interface Entries {
  /** An entry's id is its position, so one lost to damage leaves a hole. */
  blocks: (Block | undefined)[];
  lost: number;
}

/** A u32 count, then that many child blocks. A `preface` is one more block, before the others. */
export function entries(
  type?: number,
  preface?: Field<Block, Uint8Array>,
): Field<Entries, Uint8Array[]> {
  return {
    read(cursor) {
      const count = cursor.u32();
      if (count > 0) preface?.read(cursor);
      const start = cursor.offset;
      const found: Block[] = [];
      while (found.length < count) {
        const block = cursor.finder.next(cursor.offset, cursor.end, type);
        if (!block) break;
        cursor.limits.records.spend(1);
        cursor.children?.push(block);
        found.push(block);
        cursor.offset = block.end;
      }
      const lost = count - found.length;
      return lost === 0 ? { blocks: found, lost } : aroundDamage(found, start, lost);
    },
    write(writer, blocks = []) {
      writer.u32(blocks.length - (preface ? 1 : 0));
      for (const bytes of blocks) writer.bytes(bytes);
    },
    show: ({ blocks, lost }) =>
      countOf(blocks.length, 'block') + (lost > 0 ? `, ${lost} unreadable` : ''),
  };
}

/** Keeps the entries whose positions are still certain: all, if the lost ones lay in one gap. */
function aroundDamage(found: Block[], start: number, lost: number): Entries {
  const gaps = found.flatMap((block, index) => {
    const size = block.offset - (found[index - 1]?.end ?? start);
    return size > 0 ? [{ index, size }] : [];
  });
  const [gap] = gaps;
  if (!gap) return { blocks: found, lost };
  const before = found.slice(0, gap.index);
  if (gaps.length > 1 || lost * 9 > gap.size) {
    return { blocks: before, lost: lost + found.length - before.length };
  }
  return { blocks: [...before, ...Array<undefined>(lost), ...found.slice(gap.index)], lost };
}
