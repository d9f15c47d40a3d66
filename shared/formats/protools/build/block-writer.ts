import type { ByteOrder } from '../../binary/reader.ts';
import { Writer } from '../../binary/writer.ts';
import { blockMark } from '../blocks.ts';
import type { Layout } from '../layouts/layout.ts';
import { songStartTick, type Time } from '../layouts/times.ts';
import { ticksPerQuarter } from '../tempo-map.ts';
import type { When } from './draft.ts';

interface Extras {
  revision?: number;
  /** What follows the declared fields. */
  rest?: Uint8Array[];
}

/** Writes blocks through the layouts that read them. */
export class BlockWriter {
  constructor(readonly order: ByteOrder) {}

  block<Draft>(layout: Layout<unknown, Draft>, draft: Draft, extras: Extras = {}): Uint8Array {
    const payload = new Writer(this.order);
    layout.body.write(payload, draft);
    return this.raw(layout.type, [payload.finish(), ...(extras.rest ?? [])], extras.revision);
  }

  raw(type: number, parts: Uint8Array[] = [], revision = 1): Uint8Array {
    const size = parts.reduce((sum, part) => sum + part.length, 2);
    const writer = new Writer(this.order).u8(blockMark).u16(revision).u32(size).u16(type);
    for (const part of parts) writer.bytes(part);
    return writer.finish();
  }
}

export function tickOf(quarters: number): number {
  return songStartTick + Math.round(quarters * ticksPerQuarter);
}

export function timeOf(when: When): Time {
  const inTicks = typeof when !== 'number';
  return { inTicks, value: inTicks ? tickOf(when.quarters) : when };
}
