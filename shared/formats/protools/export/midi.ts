import { Writer } from '../../binary/writer.ts';
import type { Note, Session } from '../session.ts';
import { TempoMap, ticksPerQuarter } from '../tempo-map.ts';
import { shownTracks } from '../unplaced.ts';
import { describeLosses } from '../words.ts';
import { withPickup } from './conductor.ts';

export const division = 960;
const maxDelta = 0x0fffffff;
/** Six days at Pro Tools' fastest tempo; a session lasts at most one. */
const lastTick = 0xffffffff;
const metaTypes = {
  text: 0x01,
  name: 0x03,
  marker: 0x06,
  end: 0x2f,
  tempo: 0x51,
  meter: 0x58,
  key: 0x59,
};

interface MidiEvent {
  /** In the session's ticks. */
  tick: number;
  bytes: number[];
}

interface TimedEvent {
  /** In the file's ticks. */
  at: number;
  bytes: number[];
}

const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, Math.round(value)));
const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

function variableLength(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift((rest & 0x7f) | 0x80);
  return bytes;
}

function meta(tick: number, type: keyof typeof metaTypes, data: number[] | Uint8Array): MidiEvent {
  return { tick, bytes: [0xff, metaTypes[type], ...variableLength(data.length), ...data] };
}

/** A format 1 file that starts where the session does, so that it lines up with its audio. */
export function encodeMidi(session: Session): Uint8Array {
  const map = new TempoMap(session);
  const parts = partsOf(session).slice(0, 0xfffe);
  const first = parts
    .flatMap(({ notes }) => notes)
    .reduce((at, { start }) => Math.min(at, start), 0);
  const origin = map.tickAt(first);
  const tracks = [
    conductorEvents(session, map, origin),
    ...parts.map(({ name, notes }) => [
      meta(origin, 'name', utf8(name)),
      ...noteEvents(notes, map),
    ]),
  ];
  return encodeFile(tracks, origin);
}

/** A file of the notes of one clip, which starts at the sample `start`. */
export function encodeNotes(map: TempoMap, notes: Note[], start: number): Uint8Array {
  return encodeFile([noteEvents(notes, map)], map.tickAt(start));
}

/** The same notes as messages, each at its time in 960ths of a quarter. */
export function noteMessages(map: TempoMap, notes: Note[], start: number): TimedEvent[] {
  return inOrder(noteEvents(notes, map), map.tickAt(start));
}

function encodeFile(tracks: MidiEvent[][], origin: number): Uint8Array {
  const file = new Writer('big').bytes(utf8('MThd')).u32(6).u16(1).u16(tracks.length).u16(division);
  for (const events of tracks) {
    const track = encodeTrack(inOrder(events, origin));
    file.bytes(utf8('MTrk')).u32(track.length).bytes(track);
  }
  return file.finish();
}

function partsOf(session: Session): { name: string; notes: Note[] }[] {
  const { midiClips } = session;
  const placed = shownTracks(session).map(({ name, clips }) => ({
    name,
    notes: clips.flatMap(({ notes = [], muted }) => (muted ? [] : notes)),
  }));
  const unplaced = midiClips.map(({ name, notes = [] }) => ({ name, notes }));
  return [...placed, ...unplaced].filter(({ notes }) => notes.length > 0);
}

function noteEvents(notes: Note[], map: TempoMap): MidiEvent[] {
  const shortest = ticksPerQuarter / division;
  const ends = notes.map(({ pitch, start, length }) => ({
    tick: Math.max(map.tickAt(start + length), map.tickAt(start) + shortest),
    bytes: [0x80, pitch & 0x7f, 64],
  }));
  const starts = notes.map(({ pitch, velocity, start }) => ({
    tick: map.tickAt(start),
    bytes: [0x90, pitch & 0x7f, clamp(velocity, 1, 127)],
  }));
  // Ends first, so that a note does not cut off the next of its pitch on the same tick.
  return [...ends, ...starts];
}

function conductorEvents(session: Session, map: TempoMap, origin: number): MidiEvent[] {
  const tempos = map.tempos.map(({ tick, bpm, beatTicks }, index) => {
    const microseconds = clamp((60e6 * ticksPerQuarter) / (bpm * beatTicks), 1, 0xffffff);
    const bytes = new Writer('big').unsigned(microseconds, 3).finish();
    return meta(index === 0 ? origin : tick, 'tempo', bytes);
  });
  const meters = withPickup(map, origin).map(({ tick, numerator, denominator }) =>
    meta(tick, 'meter', [numerator, Math.round(Math.log2(denominator)), 24, 8]),
  );
  return [
    ...describeLosses(session).map((sentence) => meta(origin, 'text', utf8(sentence))),
    ...(session.lost?.includes('tempo') ? [] : tempos),
    ...(session.lost?.includes('meter') ? [] : meters),
    ...session.keys.map(({ tick, sharps, major }) =>
      meta(tick, 'key', [sharps & 0xff, major ? 0 : 1]),
    ),
    ...session.markers.map(({ position, name }) =>
      meta(map.tickAt(position), 'marker', utf8(name)),
    ),
  ];
}

function inOrder(events: MidiEvent[], origin: number): TimedEvent[] {
  return events
    .map(({ tick, bytes }) => ({
      at: clamp(((tick - origin) * division) / ticksPerQuarter, 0, lastTick),
      bytes,
    }))
    .sort((one, other) => one.at - other.at);
}

function encodeTrack(timed: TimedEvent[]): Uint8Array {
  const writer = new Writer('big');
  let now = 0;
  for (const { at, bytes } of timed) {
    // Empty text events bridge a rest that is too long for one delta time.
    for (; at - now > maxDelta; now += maxDelta) {
      writer.bytes(Uint8Array.of(...variableLength(maxDelta), 0xff, metaTypes.text, 0));
    }
    for (const byte of [...variableLength(at - now), ...bytes]) writer.u8(byte);
    now = at;
  }
  return writer.bytes(Uint8Array.of(0, 0xff, metaTypes.end, 0)).finish();
}
