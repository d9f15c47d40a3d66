import { list, optional, readItems, record, unverified, type Field } from './field.ts';
import { child, entries, flatLayout, layout } from './layout.ts';
import {
  code,
  coded,
  codeInReadingOrder,
  flag,
  i16,
  i32,
  i64,
  text,
  u16,
  u32,
  u8,
  uniqueId,
  unknown,
} from './values.ts';

export const plugIn = layout(0x1017, 'Plug-in', {
  kind: coded(u8, { 3: 'plug-in', 4: 'elastic audio', 255: 'unused slot' }),
  details: optional(
    record({
      name: text,
      maker: code,
      product: code,
      variant: code,
      inputs: unverified(u8),
      inputFormat: unverified(u8),
      outputs: unverified(u8),
      outputFormat: unverified(u8),
      extension: optional(record({ unknown: unknown(3), bundle: text }), 6),
    }),
  ),
});
export const plugInList = layout(0x1018, 'Plug-ins', { entries: entries(plugIn.type) });

export const insert = flatLayout(0x1038, 'Plug-in settings', {
  unknown: unknown(16),
  maker: codeInReadingOrder,
  product: codeInReadingOrder,
  variant: codeInReadingOrder,
});

export const ioPath = layout(0x1021, 'I/O path', {
  kind: unverified(coded(u8, { 0: 'input', 1: 'output', 2: 'bus', 3: 'hardware insert' })),
  channelFormat: u8,
  name: text,
  channels: list(u32, u16),
});
export const ioPathList = layout(0x1022, 'I/O paths', { entries: entries(ioPath.type) });

export const output = layout(0x260d, 'Output or send', {});

export const destination = flatLayout(0x260e, 'Destination', {
  path: optional(
    record({
      unknown1: u16,
      active: unverified(flag),
      unknown2: unknown(5),
      id: uniqueId,
      unknown3: unknown(16),
      name: text,
    }),
  ),
});

export const fader = layout(0x1029, 'Fader and pan', {
  postFader: unverified(flag),
  /** Stops at +6 dB. */
  limitedTenthsOfDecibel: unverified(i32),
  muted: unverified(flag),
  unknown: unknown(7),
  pan: unverified(i32),
  stereo: optional(record({ unknown: unknown(24), rightPan: unverified(i32) })),
  extension: optional(record({ unknown: unknown(42), tenthsOfDecibel: unverified(i32) })),
});

export const stripName = layout(0x102d, 'Strip name and solo', {
  name: child(),
  solo: unverified(optional(flag)),
});

export const insertSlots = layout(0x2627, 'Insert slots', {});

const stripFields = {
  strip: optional(
    record({
      name: child(stripName.type),
      unknown: u8,
      /** 0xffff for none. */
      inputNumber: u16,
      active: unverified(flag),
      inserts: optional(child(insertSlots.type)),
      output: child(output.type),
      sends: list(u16, record({ slot: u16, output: child(output.type) })),
    }),
  ),
};

export const channelStrip = layout(0x261b, 'Channel strip', {
  ...stripFields,
  input: optional(record({ unknown1: unknown(53), name: text, unknown2: u32, id: uniqueId })),
});
/** It has no child for a strip: it is one. */
export const instrumentDetail = layout(0x2621, 'Instrument track', stripFields);

const firstPoint = record({ time: i64, value: i16 });
const laterPoint = record({ time: u32, value: i16 });

const points: Field<{ time: number; value: number }[]> = {
  read(cursor) {
    const count = cursor.u32();
    const first = readItems(cursor.skip(4), Math.min(count, 1), firstPoint);
    return first.concat(readItems(cursor, count - first.length, laterPoint));
  },
  write(writer, drafts = []) {
    writer.u32(drafts.length).zeros(4);
    drafts.forEach((draft, index) => (index === 0 ? firstPoint : laterPoint).write(writer, draft));
  },
};

export const automation = flatLayout(0x260a, 'Automation', {
  unknown: unknown(8),
  /** 1 if the times are ticks, which then count from the first point. */
  timebase: unverified(u16),
  points: unverified(optional(points)),
});
