import { CradleError } from '../../errors.ts';

export type ByteOrder = 'big' | 'little';

/** A cursor over untrusted bytes. Reading past the end throws a `damaged` error. */
export class Reader {
  offset = 0;
  private readonly view: DataView;
  private readonly little: boolean;

  constructor(
    readonly data: Uint8Array,
    readonly order: ByteOrder,
  ) {
    this.view = new DataView(data.buffer, data.byteOffset, data.byteLength);
    this.little = order === 'little';
  }

  get remaining(): number {
    return this.data.length - this.offset;
  }

  seek(offset: number): this {
    if (!(offset >= 0 && offset <= this.data.length)) {
      throw new CradleError('damaged', `It points to byte ${offset}, which is past its end.`);
    }
    this.offset = offset;
    return this;
  }

  skip(length: number): this {
    this.advance(length);
    return this;
  }

  /** A view of the next bytes, not a copy. */
  bytes(length: number): Uint8Array {
    const start = this.advance(length);
    return this.data.subarray(start, start + length);
  }

  u8(): number {
    return this.view.getUint8(this.advance(1));
  }

  u16(): number {
    return this.view.getUint16(this.advance(2), this.little);
  }

  u24(): number {
    return this.little ? this.u16() + this.u8() * 0x10000 : this.u8() * 0x10000 + this.u16();
  }

  u32(): number {
    return this.view.getUint32(this.advance(4), this.little);
  }

  i16(): number {
    return this.view.getInt16(this.advance(2), this.little);
  }

  i32(): number {
    return this.view.getInt32(this.advance(4), this.little);
  }

  i64(): bigint {
    return this.view.getBigInt64(this.advance(8), this.little);
  }

  f32(): number {
    return this.view.getFloat32(this.advance(4), this.little);
  }

  f64(): number {
    return this.view.getFloat64(this.advance(8), this.little);
  }

  private advance(length: number): number {
    if (!(length >= 0 && length <= this.remaining)) {
      throw new CradleError('damaged', `It is cut short at byte ${this.data.length}.`);
    }
    const start = this.offset;
    this.offset += length;
    return start;
  }
}
