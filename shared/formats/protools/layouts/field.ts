import { CradleError } from '../../../errors.ts';
import { Writer } from '../../binary/writer.ts';
import { hex } from '../blocks.ts';
import type { Cursor } from '../cursor.ts';
import { costs } from '../limits.ts';

/**
 * A piece of a block, declared once for the parser, the block view and the session builder.
 * `Draft` is what writing takes; whatever a draft leaves out is written as zeros.
 */
export interface Field<Value, Draft = Value> {
  read(cursor: Cursor): Value;
  write(writer: Writer, draft: Draft | undefined): void;
  /** For the block view. Without it, a field with no parts shows its bytes. */
  show?(value: Value): string;
  /** Its meaning rests on one source, or on inference. */
  unverified?: boolean;
}

export type Fields = Record<string, Field<unknown, never>>;
/** A field whose name starts with `unknown` is shown in the block view, and not kept. */
export type Values<F extends Fields> = {
  [Name in Exclude<keyof F, `unknown${string}`>]: ReturnType<F[Name]['read']>;
};
export type Drafts<F extends Fields> = { [Name in keyof F]?: Parameters<F[Name]['write']>[1] };

/** `sampleRate` is "Sample rate", and `unknown2` is "Unknown". */
function labelOf(key: string): string {
  const words = key.replace(/(?<=[a-z])\d+$/, '').replace(/[A-Z]/g, (letter) => ` ${letter}`);
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}

function readShown<Value>(cursor: Cursor, key: string, field: Field<Value, never>): Value {
  const { rows = [], offset: start, depth } = cursor;
  const unverified = field.unverified ?? false;
  const row = { label: labelOf(key), value: '', start, end: start, depth, unverified };
  const count = rows.push(row);
  cursor.limits.records.spend(1);
  cursor.depth++;
  const value = field.read(cursor);
  cursor.depth--;
  row.end = cursor.offset;
  if (row.end === row.start) rows.splice(count - 1, 1);
  else if (field.show) row.value = field.show(value);
  else if (rows.length === count) row.value = showBytes(cursor.data.subarray(row.start, row.end));
  return value;
}

function showBytes(bytes: Uint8Array): string {
  const shown = Array.from(bytes.subarray(0, 16), (byte) => hex(byte, 2)).join(' ');
  return bytes.length > 16 ? `${shown} … (${bytes.length} bytes)` : shown;
}

/** Fields back to back, in the order of their keys. */
export function record<F extends Fields>(fields: F): Field<Values<F>, Drafts<F>> {
  const entries = Object.entries(fields).map(([key, field]) => ({
    key,
    field,
    isKept: !key.startsWith('unknown'),
  }));
  return {
    read(cursor) {
      const { rows } = cursor;
      const values: Record<string, unknown> = {};
      for (const { key, field, isKept } of entries) {
        const value = rows ? readShown(cursor, key, field) : field.read(cursor);
        if (isKept) values[key] = value;
      }
      return values as Values<F>;
    },
    write(writer, draft) {
      for (const { key, field } of entries) field.write(writer, draft?.[key] as never);
    },
  };
}

export function readItems<Value>(
  cursor: Cursor,
  count: number,
  item: Field<Value, never>,
): Value[] {
  if (count > cursor.remaining) throw new CradleError('damaged', 'A count exceeds its block.');
  cursor.limits.records.spend(count);
  const items: Value[] = [];
  for (let index = 0; index < count; index++) {
    items.push(cursor.rows ? readShown(cursor, `[${index}]`, item) : item.read(cursor));
  }
  return items;
}

/** A count, then that many items. */
export function list<Value, Draft>(
  count: Field<number>,
  item: Field<Value, Draft>,
): Field<Value[], Draft[]> {
  return {
    read: (cursor) => readItems(cursor, count.read(cursor), item),
    write(writer, drafts = []) {
      count.write(writer, drafts.length);
      for (const draft of drafts) item.write(writer, draft);
    },
    show: (items) => `${items.length} ${items.length === 1 ? 'entry' : 'entries'}`,
  };
}

/** A u32 byte count, then `body` and whatever else fills that many bytes. */
export function sized<Value, Draft>(body: Field<Value, Draft>): Field<Value, Draft> {
  return {
    ...body,
    read(cursor) {
      const size = cursor.u32();
      const { offset: start, end: outerEnd } = cursor;
      const end = cursor.skip(size).offset;
      cursor.seek(start).end = end;
      const value = body.read(cursor);
      cursor.seek(end).end = outerEnd;
      return value;
    },
    write(writer, draft) {
      const inner = new Writer(writer.order);
      body.write(inner, draft);
      writer.u32(inner.length).bytes(inner.finish());
    },
  };
}

/** A field that some revisions lack, or that may be laid out otherwise without harm to the rest. */
export function optional<Value, Draft>(
  field: Field<Value, Draft>,
  fromRevision = 0,
): Field<Value | undefined, Draft> {
  return {
    ...field,
    read(cursor) {
      const { offset, end, depth, uncheckedFrom, rows, children } = cursor;
      if (cursor.revision < fromRevision) return undefined;
      // Beside a hole, a field that seems absent may only be lost.
      if (cursor.holes.touch({ offset, end })) return field.read(cursor);
      if (offset === end) return undefined;
      const [rowCount, childCount] = [rows?.length ?? 0, children?.length ?? 0];
      try {
        return field.read(cursor);
      } catch (error) {
        if (!isDamage(error)) throw error;
        cursor.limits.records.spend(costs.fault);
        rows?.splice(rowCount);
        children?.splice(childCount);
        Object.assign(cursor, { offset, end, depth, uncheckedFrom });
        return undefined;
      }
    },
    write: (writer, draft) => void (draft !== undefined && field.write(writer, draft)),
  };
}

export function unverified<Value, Draft>(field: Field<Value, Draft>): Field<Value, Draft> {
  return { ...field, unverified: true };
}

export function isDamage(error: unknown): boolean {
  return error instanceof CradleError && error.code === 'damaged';
}
