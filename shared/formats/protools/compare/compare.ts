import type { Marker, Session, SessionPart, Tempo } from '../session.ts';
import { TempoMap } from '../tempo-map.ts';
import { describeTempo, factsOf, inQuotes } from '../words.ts';
import type { Change, ChangeKind, Place } from './changes.ts';
import { Comparison, isSame, otherSide } from './comparison.ts';
import { Pairing } from './pairing.ts';
import { compareTracks } from './tracks.ts';

/** What turns `before` into `after`, as far as Cradle reads sessions. */
export function compareSessions(before: Session, after: Session): Change[] {
  const comparison = new Comparison(before, after);
  compareTracks(comparison);
  compareMarkers(comparison);
  compareTempos(comparison);
  compareSettings(comparison);
  compareFiles(comparison);
  return comparison.changes;
}

function compareMarkers(comparison: Comparison): void {
  const markers = new Pairing(comparison.before.markers, comparison.after.markers);
  const placeOf = ({ position, end }: Marker): Place => ({
    start: position,
    length: end - position,
  });
  const pairs = [
    ...markers.by(({ name, position, end }) => `${position} ${end} ${name}`),
    ...markers.by(({ name, number }) => `${number} ${name}`),
    ...(comparison.bothHave('markers') ? markers.by(({ name }) => name) : []),
    ...markers.by(({ number, position }) => `${number} ${position}`),
  ];
  for (const [old, now] of pairs) {
    const [from, to] = [
      comparison.time('before', old.position),
      comparison.time('after', now.position),
    ];
    const edits = [
      old.name !== now.name && `was renamed from ${inQuotes(old.name)}`,
      old.position !== now.position && `was moved from ${from} to ${to}`,
      placeOf(old).length !== placeOf(now).length &&
        `now ends at ${comparison.time('after', now.end)}`,
      old.comment !== now.comment && 'has another comment',
    ].filter(Boolean);
    if (edits.length === 0) continue;
    const text = `The marker ${inQuotes(now.name)} ${edits.join(' and ')}.`;
    comparison.add('marker changed', text, { at: placeOf(now), was: placeOf(old) });
  }
  for (const [side, marker] of markers.leftOver()) {
    const subject = `The marker ${inQuotes(marker.name)} at ${comparison.time(side, marker.position)}`;
    const about = { [side === 'before' ? 'was' : 'at']: placeOf(marker) };
    comparison.addOnlyIn(
      side,
      'marker',
      subject,
      comparison.has(otherSide[side], 'markers'),
      about,
    );
  }
}

/** Names the first place where the two tempo maps part. */
function compareTempos(comparison: Comparison): void {
  const [old, now] = [
    new TempoMap(comparison.before).tempos,
    new TempoMap(comparison.after).tempos,
  ];
  if (!comparison.bothHave('tempo') || isSame(old, now)) return;
  const longer = old.length > now.length ? old : now;
  const index = longer.findIndex((_, at) => !isSame(old[at], now[at]));
  const start = Math.min(old[index]?.position ?? Infinity, now[index]?.position ?? Infinity);
  const inForce = (tempos: Tempo[]): string =>
    describeTempo(tempos.findLast(({ position }) => position <= start) ?? (tempos[0] as Tempo));
  const subject = index > 0 ? `The tempo at ${comparison.time('after', start)}` : 'The tempo';
  comparison.addChanged('tempo', subject, [old, now].map(inForce));
}

/** A change of tempo moves the later meters and keys in samples, so those go by their ticks. */
const inTicks = (points: { position: number }[]): unknown =>
  points.map((point) => ({ ...point, position: 0 }));

/** A setting, the part that holds it, its label among the session's facts, and its value. */
const settings: [ChangeKind, SessionPart, label: string, (session: Session) => unknown][] = [
  ['meter', 'meter', 'Meter', (session) => inTicks(new TempoMap(session).meters)],
  ['key', 'keys', 'Key', ({ keys }) => inTicks(keys)],
  ['setting', 'timecode', 'Timecode', ({ timecode }) => timecode],
  ['setting', 'sample rate', 'Audio', ({ sampleRate, bitDepth }) => [sampleRate, bitDepth]],
];

function compareSettings(comparison: Comparison): void {
  const { before, after } = comparison;
  for (const [kind, part, label, valueOf] of settings) {
    if (!comparison.bothHave(part) || isSame(valueOf(before), valueOf(after))) continue;
    const values = [before, after].map(
      (session) =>
        new Map(factsOf(session)).get(label)?.replace(', from ', ' starting at ') ?? 'none',
    );
    const subject = label === 'Audio' ? 'The audio format' : `The ${label.toLowerCase()}`;
    comparison.addChanged(kind, subject, values);
  }
}

function compareFiles(comparison: Comparison): void {
  const files = new Pairing(comparison.before.audioFiles, comparison.after.audioFiles);
  const pairs = [
    ...files.by(({ id, name }) => `${id} ${name}`),
    ...files.by(({ id }) => id),
    ...files.by(({ name }) => name),
  ];
  for (const [old, now] of pairs) {
    const subject = `The audio file ${inQuotes(now.name)}`;
    if (old.name && now.name && old.name !== now.name)
      comparison.add('audio file changed', `${subject} was renamed from ${inQuotes(old.name)}.`);
    if (old.length !== now.length || (old.id && now.id && old.id !== now.id))
      comparison.add('audio file changed', `${subject} holds another recording.`);
  }
  for (const [side, { name }] of files.leftOver()) {
    const isSure = comparison.has(otherSide[side], 'audio files');
    const subject = name ? `The audio file ${inQuotes(name)}` : 'An audio file whose name is lost';
    comparison.addOnlyIn(side, 'audio file', subject, isSure);
  }
}
