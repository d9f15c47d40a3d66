import type { ByteOrder } from './reader.ts';

/** A growing buffer. A number that does not fit its field throws instead of wrapping. */
export class Writer {
  private buffer = new Uint8Array(256);
  private used = 0;

  constructor(readonly order: ByteOrder) {}

  get length(): number {
    return this.used;
  }

  bytes(data: Uint8Array): this {
    const start = this.reserve(data.length);
    this.buffer.set(data, start);
    return this;
  }

  zeros(length: number): this {
    this.reserve(length);
    return this;
  }

  /** Zero-fills up to the next multiple of `boundary`. */
  align(boundary: number): this {
    return this.zeros((boundary - (this.used % boundary)) % boundary);
  }

  unsigned(value: number, size: number): this {
    if (!Number.isInteger(value) || value < 0 || value >= 256 ** size) {
      throw new RangeError(`${value} does not fit in ${size} bytes`);
    }
    const start = this.reserve(size);
    for (let place = 0, rest = value; place < size; place++, rest = Math.floor(rest / 256)) {
      this.buffer[start + (this.order === 'little' ? place : size - 1 - place)] = rest % 256;
    }
    return this;
  }

  u8(value: number): this {
    return this.unsigned(value, 1);
  }

  u16(value: number): this {
    return this.unsigned(value, 2);
  }

  u32(value: number): this {
    return this.unsigned(value, 4);
  }

  finish(): Uint8Array {
    return this.buffer.slice(0, this.used);
  }

  private reserve(length: number): number {
    const start = this.used;
    this.used += length;
    if (this.used > this.buffer.length) {
      const grown = new Uint8Array(Math.max(this.used, this.buffer.length * 2));
      grown.set(this.buffer);
      this.buffer = grown;
    }
    return start;
  }
}
