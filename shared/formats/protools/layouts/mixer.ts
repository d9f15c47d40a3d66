import { list, optional, readItems, record, unverified, type Field } from './field.ts';
import { entries, flatLayout, layout } from './layout.ts';
import {
  code,
  coded,
  codeInReadingOrder,
  i16,
  i32,
  text,
  u16,
  u32,
  u8,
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

export const fader = layout(0x1029, 'Fader and pan', {
  unknown1: u8,
  tenthsOfDecibel: unverified(i32),
  unknown2: unknown(8),
  pan: unverified(i32),
  stereo: optional(record({ unknown: unknown(24), rightPan: unverified(i32) })),
});

const point = record({ sample: u32, value: i16 });

/** A count, 8 unknown bytes, then the points. */
const points: Field<{ sample: number; value: number }[]> = {
  read(cursor) {
    const count = cursor.u32();
    return readItems(cursor.skip(8), count, point);
  },
  write(writer, drafts = []) {
    writer.u32(drafts.length).zeros(8);
    for (const draft of drafts) point.write(writer, draft);
  },
};

export const automation = flatLayout(0x260a, 'Automation', {
  unknown: unknown(8),
  /** 1 on tick-based tracks, whose points do not hold samples. */
  timebase: unverified(u16),
  points: unverified(optional(points)),
});
