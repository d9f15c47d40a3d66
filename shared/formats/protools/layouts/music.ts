import { asciiOf } from '../../binary/ascii.ts';
import type { Block } from '../blocks.ts';
import { clipSpan, oldClipSpan } from './audio.ts';
import { list, optional, record, sized, unverified, type Field } from './field.ts';
import { child, entries, flatLayout, layout, numbered, type Entries } from './layout.ts';
import { time } from './times.ts';
import { f64, flag, i32, i64, tag, text, u16, u32, u8, unknown } from './values.ts';

const note = record({
  start: time,
  pitch: u8,
  duration: time,
  velocity: u8,
  releaseVelocity: unverified(u8),
  unknown: unknown(16),
});

const chunkTag = 'MdChun';

// Controllers seem to follow the notes, and are not decoded.
const chunkBody = record({ tag: tag('MdNLB'), version: u16, notes: sized(list(u32, note)) });
const chunk = record({ tag: tag(chunkTag), version: u16, body: sized(optional(chunkBody)) });
const chunks = list(u32, chunk);

export const midiData = flatLayout(0x2000, 'MIDI data', { chunks });

/** Where the chunks of damaged MIDI data lie. Each starts with its tag, and so can be found. */
const chunkPlaces: Field<Entries<Pick<Block, 'offset' | 'end'>>, never> = {
  read(cursor) {
    const count = cursor.u32();
    const { offset: start, end, data, finder } = cursor;
    cursor.refuseHoles();
    const found: Pick<Block, 'offset' | 'end'>[] = [];
    for (let at = start; at + 12 <= end && found.length < count; at++) {
      if (data[at] !== 0x4d || asciiOf(data.subarray(at, at + 6)) !== chunkTag) continue;
      const chunkEnd = at + 12 + finder.view.getUint32(at + 8, finder.little);
      if (chunkEnd > end) continue;
      cursor.limits.records.spend(1);
      found.push({ offset: at, end: chunkEnd });
      at = chunkEnd - 1;
    }
    cursor.passTo(start);
    return numbered(cursor, found, start, count);
  },
  write: () => undefined,
};

/** The same block a chunk at a time, so that one lost chunk does not take the rest. */
export const midiDataInParts = {
  places: { ...midiData, body: chunkPlaces },
  chunk: { ...midiData, body: chunk },
};

export const midiClip = layout(0x2633, 'MIDI clip', { window: child(clipSpan.type), source: u32 });
export const oldMidiClip = layout(0x2001, 'MIDI clip', {
  window: child(oldClipSpan.type),
  source: u32,
});
export const midiClipList = layout(0x2634, 'MIDI clips', { entries: entries(midiClip.type) });
export const oldMidiClipList = layout(0x2002, 'MIDI clips', { entries: entries(oldMidiClip.type) });

const tempo = record({
  unknown: u32,
  tag: tag('Const'),
  version: u16,
  body: sized(
    record({
      tag: tag('TMS'),
      version: u16,
      position: sized(record({ unknown: u8, tiedToSample: flag, sample: i64, tick: i64 })),
      beatsPerMinute: f64,
      beatTicks: i64,
    }),
  ),
});

export const tempoMap = flatLayout(0x2028, 'Tempo map', {
  tag: tag('Tempo'),
  version: u16,
  tempos: sized(list(u32, tempo)),
});

const meter = record({
  tick: i64,
  bar: i32,
  numerator: u32,
  denominator: u32,
  unknown: unknown(16),
});

export const meterMap = flatLayout(0x2029, 'Meter map', {
  tag: tag('Meter'),
  version: u16,
  meters: sized(list(u32, meter)),
});

export const key = layout(0x2432, 'Key signature', {
  tick: i64,
  major: flag,
  sharps: flag,
  accidentals: u8,
});
export const keyList = layout(0x2433, 'Key signatures', { entries: entries(key.type) });

const skippedBytes = sized(unknown(0));

export const marker = layout(0x2077, 'Memory location', {
  number: u16,
  unknown1: u8,
  /** The low two bits are 1 for a marker and 2 for a selection. */
  kindFlags: unverified(u8),
  unknown2: u16,
  name: text,
  start: time,
  end: time,
  details: optional(
    record({
      unknown1: unknown(50),
      unknown2: skippedBytes,
      unknown3: skippedBytes,
      comment: text,
    }),
  ),
});
export const markerList = layout(0x2030, 'Memory locations', { entries: entries(marker.type) });
