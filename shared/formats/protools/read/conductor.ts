import type { Layout } from '../layouts/layout.ts';
import * as layouts from '../layouts/music.ts';
import { songStartTick, type Time } from '../layouts/times.ts';
import type { Key, Marker, Meter, Session, SessionPart, Tempo } from '../session.ts';
import { TempoMap } from '../tempo-map.ts';
import type { SessionReader } from './session-reader.ts';

/** By sharps, from seven flats to ten sharps: a minor key's tonic is three fifths further on. */
const tonics = 'C♭ G♭ D♭ A♭ E♭ B♭ F C G D A E B F♯ C♯ G♯ D♯ A♯'.split(' ');

const byTick = (one: { tick: number }, other: { tick: number }): number => one.tick - other.tick;

export function sampleOf(map: TempoMap, { inTicks, value }: Time): number {
  return inTicks ? map.sampleAt(value - songStartTick) : value;
}

/** The sample that lies `distance` after `start`. */
export function sampleAfter(map: TempoMap, start: Time, distance: Time): number {
  if (!distance.inTicks) return sampleOf(map, start) + distance.value;
  const tick = start.inTicks ? start.value - songStartTick : map.tickAt(start.value);
  return map.sampleAt(tick + distance.value);
}

/** A length in ticks depends on where it starts. */
export function lengthAt(map: TempoMap, start: Time, length: Time): number {
  return Math.max(
    0,
    length.inTicks ? sampleAfter(map, start, length) - sampleOf(map, start) : length.value,
  );
}

interface Conductor extends Pick<Session, 'tempos' | 'meters' | 'keys' | 'markers'> {
  map: TempoMap;
  knowsTicks: boolean;
  lost: SessionPart[];
}

/** A tempo or meter map with one change missing is wrong from there on, so it is all or nothing. */
export function readConductor(
  reader: SessionReader,
  sampleRate: number,
  knowsRate: boolean,
): Conductor {
  const [storedTempos, storedMeters] = [readTempos(reader), readMeters(reader)];
  const knowsTicks = knowsRate && !reader.hasLost(layouts.tempoMap);
  const knowsMeters = knowsTicks && !reader.hasLost(layouts.meterMap);
  const tempos = knowsTicks ? storedTempos : [];
  const meters = knowsMeters ? storedMeters : [];
  const map = new TempoMap({ sampleRate, tempos, meters });
  const placed = <Change extends { tick: number }>(change: Change): Change => ({
    ...change,
    position: map.sampleAt(change.tick),
  });
  const keys = readKeys(reader);
  const stored = reader.readAll(layouts.markerList, layouts.marker);
  const markers = stored
    .filter(({ start, end }) => knowsTicks || !(start.inTicks || end.inTicks))
    .map(({ number, name, kindFlags, start, end, details }): Marker => ({
      number,
      name,
      kind: (kindFlags & 3) === 2 ? 'selection' : 'marker',
      position: sampleOf(map, start),
      end: sampleOf(map, end),
      comment: details?.comment ?? '',
    }))
    .sort((one, other) => one.position - other.position);
  const lost: (SessionPart | false)[] = [
    !knowsRate && 'sample rate',
    !knowsTicks && 'tempo',
    !knowsMeters && 'meter',
    !knowsTicks && keys.length > 0 && 'keys',
    markers.length < stored.length && 'markers',
  ];
  return {
    map,
    knowsTicks,
    lost: lost.filter((part) => part !== false),
    markers,
    tempos: tempos.map(placed),
    meters: meters.map(placed),
    keys: knowsTicks ? keys.map(placed) : [],
  };
}

function possible<Item>(
  reader: SessionReader,
  layout: Layout,
  items: Item[],
  test: (item: Item) => boolean,
): Item[] {
  const kept = items.filter(test);
  const block = reader.top(layout);
  if (block && kept.length < items.length) reader.reject(layout, block);
  return kept;
}

function readTempos(reader: SessionReader): Tempo[] {
  const tempos = (reader.readTop(layouts.tempoMap)?.tempos ?? []).map(({ body }) => ({
    position: body.position.sample,
    bpm: body.beatsPerMinute,
    beatTicks: body.beatTicks,
    tick: body.position.tick - songStartTick,
  }));
  const isPossible = ({ bpm, beatTicks }: Tempo): boolean => bpm >= 1 && bpm < 1e5 && beatTicks > 0;
  return possible(reader, layouts.tempoMap, tempos, isPossible).sort(byTick);
}

function readMeters(reader: SessionReader): Meter[] {
  const meters = (reader.readTop(layouts.meterMap)?.meters ?? []).map(
    ({ tick, bar, numerator, denominator }) => {
      return { position: 0, bar, numerator, denominator, tick: tick - songStartTick };
    },
  );
  const isPossible = ({ numerator, denominator }: Meter): boolean =>
    Math.min(numerator, denominator) >= 1 && Math.max(numerator, denominator) <= 255;
  return possible(reader, layouts.meterMap, meters, isPossible).sort(byTick);
}

function readKeys(reader: SessionReader): Key[] {
  const keys = reader.readAll(layouts.keyList, layouts.key);
  return possible(reader, layouts.keyList, keys, ({ accidentals }) => accidentals <= 7)
    .map(({ tick, major, sharps: areSharps, accidentals }) => {
      const sharps = areSharps ? accidentals : 0 - accidentals;
      const name = major ? `${tonics[sharps + 7]} major` : `${tonics[sharps + 10]} minor`;
      return { position: 0, name, major, sharps, tick: tick - songStartTick };
    })
    .sort(byTick);
}
