import { CradleError } from '../../../errors.ts';
import type { Writer } from '../../binary/writer.ts';
import { decodeNarrow } from '../../binary/narrow-text.ts';
import { uniqueIdOf } from '../unique-id.ts';
import type { Cursor } from '../cursor.ts';
import { costs } from '../limits.ts';
import { list, type Field } from './field.ts';

function integer(size: number, read: (cursor: Cursor) => number): Field<number> {
  return {
    read,
    write: (writer, value = 0) =>
      void writer.unsigned(value < 0 ? value + 256 ** size : value, size),
    show: String,
  };
}

export const u8 = integer(1, (cursor) => cursor.u8());
export const u16 = integer(2, (cursor) => cursor.u16());
export const i16 = integer(2, (cursor) => cursor.i16());
export const u32 = integer(4, (cursor) => cursor.u32());
export const i32 = integer(4, (cursor) => cursor.i32());

function viaView(
  size: number,
  read: (cursor: Cursor) => number,
  set: (view: DataView, value: number, little: boolean) => void,
): Field<number> {
  return {
    read,
    write(writer, value = 0) {
      const bytes = new Uint8Array(size);
      set(new DataView(bytes.buffer), value, writer.order === 'little');
      writer.bytes(bytes);
    },
    show: String,
  };
}

export const i64 = viaView(
  8,
  (cursor) => Number(cursor.i64()),
  (view, value, little) => view.setBigInt64(0, BigInt(value), little),
);
export const f32 = viaView(
  4,
  (cursor) => cursor.f32(),
  (view, value, little) => view.setFloat32(0, value, little),
);
export const f64 = viaView(
  8,
  (cursor) => cursor.f64(),
  (view, value, little) => view.setFloat64(0, value, little),
);

export const flag: Field<boolean> = {
  read: (cursor) => cursor.u8() === 1,
  write: (writer, value) => void writer.u8(value ? 1 : 0),
  show: (value) => (value ? 'yes' : 'no'),
};

export function unknown(size: number): Field<undefined> {
  return { read: (cursor) => void cursor.skip(size), write: (writer) => void writer.zeros(size) };
}

/** Twelve bytes that name a file, a track or a bus, in hex. Zeros name nothing. */
export const uniqueId: Field<string | undefined> = {
  read: (cursor) => uniqueIdOf(cursor.bytes(12)),
  write(writer, id = '') {
    for (const pair of id.padStart(24, '0').match(/../g) ?? []) writer.u8(parseInt(pair, 16));
  },
};

/** A number that stands for one of `names`. Any other reads as undefined. */
export function coded<const Name extends string>(
  field: Field<number>,
  names: Record<number, Name>,
): Field<Name | undefined> {
  return {
    read: (cursor) => names[field.read(cursor)],
    write(writer, name) {
      field.write(writer, Number(Object.entries(names).find((pair) => pair[1] === name)?.[0] ?? 0));
    },
    show: (name) => name ?? 'unknown code',
  };
}

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const quoted = (text: string): string =>
  JSON.stringify(text.length > 500 ? `${text.slice(0, 500)}…` : text);

const utf8 = new TextDecoder('utf-8', { fatal: true });

function decodeText(cursor: Cursor, bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    cursor.limits.records.spend(costs.fault);
    cursor.metLegacyText = true;
    return cursor.platform === 'Windows'
      ? decodeNarrow(bytes)
      : new TextDecoder('macintosh').decode(bytes);
  }
}

export const text: Field<string> = {
  read(cursor) {
    const size = cursor.u32();
    if (size === 0) return '';
    const bytes = cursor.bytes(size);
    cursor.limits.text.spend(size);
    return decodeText(cursor, bytes);
  },
  write(writer, value = '') {
    const bytes = encode(value);
    writer.u32(bytes.length).bytes(bytes);
  },
  show: quoted,
};

/** Folder names, the volume first. */
export const path: Field<string[]> = {
  ...list(u32, text),
  show: (names) => quoted(names.join('/')),
};

/** ASCII that must be there. */
export function tag(expected: string): Field<undefined> {
  return {
    read(cursor) {
      if (String.fromCharCode(...cursor.bytes(expected.length)) === expected) return undefined;
      throw new CradleError('damaged', `It lacks the ${expected} tag.`);
    },
    write: (writer) => void writer.bytes(encode(expected)),
    show: () => expected,
  };
}

function fourLetters(isReversed: (order: Writer['order']) => boolean): Field<string> {
  return {
    read(cursor) {
      const letters = [...cursor.bytes(4)].filter((byte) => byte !== 0);
      return String.fromCharCode(...(isReversed(cursor.order) ? letters.reverse() : letters));
    },
    write(writer, value = '\0\0\0\0') {
      writer.bytes(isReversed(writer.order) ? encode(value).reverse() : encode(value));
    },
    show: quoted,
  };
}

/** Four letters stored as a u32, so backwards in a little-endian file. */
export const code = fourLetters((order) => order === 'little');
export const codeInReadingOrder = fourLetters(() => false);
