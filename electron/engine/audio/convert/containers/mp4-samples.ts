import type { Reader } from '../../../../../shared/formats/binary/reader.ts';
import { boxAt, boxesIn, findBox, readerOf, type Box } from './mp4-boxes.ts';

/** One frame of the codec. */
export interface Sample {
  start: number;
  bytes: number;
  /** In the track's time scale. */
  ticks: number;
}

/** The samples that the tables in `stbl` place, walked without unpacking the tables. */
export function* listedSamples(stbl: Box): Generator<Sample> {
  const sizes = readerOf(boxAt(stbl, 'stsz')).skip(4);
  const fixedSize = sizes.u32();
  let left = sizes.u32();
  const wide = findBox(stbl, 'co64');
  const offsets = readerOf(wide ?? boxAt(stbl, 'stco')).skip(4);
  const runs = readerOf(boxAt(stbl, 'stsc')).skip(8);
  const durations = durationsOf(readerOf(boxAt(stbl, 'stts')).skip(8));

  const nextRunStart = (): number => (runs.remaining >= 12 ? runs.u32() : Infinity);
  let [runStart, perChunk] = [nextRunStart(), 0];
  for (let chunk = 1, chunks = offsets.u32(); chunk <= chunks; chunk++) {
    while (chunk >= runStart) {
      perChunk = runs.u32();
      runs.skip(4);
      runStart = nextRunStart();
    }
    let start = wide ? Number(offsets.i64()) : offsets.u32();
    for (let index = 0; index < perChunk && left > 0; index++, left--) {
      const bytes = fixedSize || sizes.u32();
      yield { start, bytes, ticks: durations.next().value ?? 0 };
      start += bytes;
    }
  }
}

function* durationsOf(table: Reader): Generator<number, undefined> {
  while (table.remaining >= 8) {
    const [count, ticks] = [table.u32(), table.u32()];
    for (let index = 0; index < count; index++) yield ticks;
  }
}

type Defaults = Pick<Sample, 'bytes' | 'ticks'>;

/** The samples of a fragmented file, as streaming sites serve them. */
export function* fragmentSamples(file: Box, moov: Box, trackId: number): Generator<Sample> {
  const mvex = findBox(moov, 'mvex');
  if (!mvex) return;
  let defaults: Defaults = { ticks: 0, bytes: 0 };
  for (const box of boxesIn(mvex)) {
    const trex = box.type === 'trex' && readerOf(box).skip(4);
    if (trex && trex.u32() === trackId) defaults = { ticks: trex.skip(4).u32(), bytes: trex.u32() };
  }
  for (const moof of boxesIn(file)) {
    // The last one may be cut short, and has no samples behind it anyway.
    if (moof.type !== 'moof' || moof.end === file.end) continue;
    for (const traf of boxesIn(moof)) {
      if (traf.type === 'traf') yield* samplesOfFragment(traf, moof.headStart, trackId, defaults);
    }
  }
}

function* samplesOfFragment(
  traf: Box,
  moofStart: number,
  trackId: number,
  defaults: Defaults,
): Generator<Sample> {
  const head = readerOf(boxAt(traf, 'tfhd'));
  const has = head.u32();
  if (head.u32() !== trackId) return;
  const base = has & 0x01 ? Number(head.i64()) : moofStart;
  if (has & 0x02) head.skip(4);
  const usualTicks = has & 0x08 ? head.u32() : defaults.ticks;
  const usualBytes = has & 0x10 ? head.u32() : defaults.bytes;

  let start = base;
  for (const box of boxesIn(traf)) {
    if (box.type !== 'trun') continue;
    const run = readerOf(box);
    const [fields, count] = [run.u32(), run.u32()];
    if (fields & 0x001) start = base + run.i32();
    if (fields & 0x004) run.skip(4);
    for (let index = 0; index < count; index++) {
      const ticks = fields & 0x100 ? run.u32() : usualTicks;
      const bytes = fields & 0x200 ? run.u32() : usualBytes;
      run.skip((fields & 0x400 ? 4 : 0) + (fields & 0x800 ? 4 : 0));
      yield { start, bytes, ticks };
      start += bytes;
    }
  }
}
