import { groupBy } from '../../../lists.ts';
import type { Clip, Session, Track } from '../session.ts';
import { formatGain, inQuotes } from '../words.ts';
import type { Place } from './changes.ts';
import { isSame, otherSide, type Comparison } from './comparison.ts';
import { Pairing, type Side } from './pairing.ts';

/** A clip with all its channels, on a track that both versions have. */
interface Placed extends Clip {
  /** The track's position among the pairs, and its later name. */
  pair: number;
  track: string;
  /** What it plays: its files, or else its name. */
  source: string;
  /** Whether damage has taken clips from its track, in this version and in the other. */
  isBesideLoss: boolean;
  mayBeLost: boolean;
}

const placeOf = ({ start, length }: Place): Place => ({ start, length });
const endOf = ({ start, length }: Place): number => start + length;

/** The clips of the active playlists. */
export function compareClips(comparison: Comparison, pairs: [Track, Track][]): void {
  const clips = new Pairing(
    placedIn(comparison, pairs, 'before'),
    placedIn(comparison, pairs, 'after'),
  );
  const subjectOf = ({ name, track }: Placed): string => `${inQuotes(name)} on ${inQuotes(track)}`;
  const at = (side: Side, sample: number): string => comparison.time(side, sample);
  const keyOf = (...parts: unknown[]): string => JSON.stringify(parts);
  // Where damage has taken clips, a copy cannot be told from a move.
  const unlessDamaged = (clip: Placed, key: string): string | undefined =>
    clip.isBesideLoss || clip.mayBeLost ? undefined : key;

  const kept = clips.by((one) => keyOf(one.pair, one.source, one.start, one.length, one.offset));
  // A trim leaves the audio that remains where it was. Without an offset, one edge stays.
  const trimmed = [
    ...clips.by(
      ({ pair, source, start, offset }) => keyOf(pair, source, start - (offset ?? 0)),
      (old, now) => (endOf(old) <= now.start ? -1 : Number(endOf(now) <= old.start)),
    ),
    ...clips.by((one) =>
      one.offset === undefined ? keyOf(one.pair, one.source, endOf(one)) : undefined,
    ),
  ];
  const moved = [
    ...clips.by((one) => unlessDamaged(one, keyOf(one.pair, one.source, one.length, one.offset))),
    ...clips.by((one) => unlessDamaged(one, keyOf(one.source, one.length, one.offset))),
  ];
  const shifted = clips.by((one) => unlessDamaged(one, keyOf(one.pair, one.source, one.name)));

  const aboutBoth = (old: Placed, now: Placed): { track: string; at: Place; was: Place } => ({
    track: now.track,
    at: placeOf(now),
    was: placeOf(old),
  });
  for (const [old, now] of [...trimmed, ...shifted]) {
    const spans = [
      `${at('before', old.start)}–${at('before', endOf(old))}`,
      `${at('after', now.start)}–${at('after', endOf(now))}`,
    ];
    const isInPlace = old.start === now.start && old.length === now.length;
    const verb =
      endOf(old) <= now.start || endOf(now) <= old.start ? 'moved and trimmed' : 'trimmed';
    const text = isInPlace
      ? `${subjectOf(now)} at ${at('after', now.start)} plays another part of its file.`
      : `${subjectOf(now)} was ${verb} from ${spans[0]} to ${spans[1]}.`;
    comparison.add('clip trimmed', text, aboutBoth(old, now));
  }
  for (const [old, now] of moved) {
    const from =
      at('before', old.start) + (old.pair === now.pair ? '' : ` on ${inQuotes(old.track)}`);
    const text = `${subjectOf(now)} was moved from ${from} to ${at('after', now.start)}.`;
    comparison.add('clip moved', text, aboutBoth(old, now));
  }
  const inPlace = new Set(kept);
  for (const pair of [...kept, ...trimmed, ...moved, ...shifted]) {
    const [old, now] = pair;
    const about = { track: now.track, at: placeOf(now) };
    const subject = (): string => `${subjectOf(now)} at ${at('after', now.start)}`;
    for (const edit of editsOf(comparison, old, now, inPlace.has(pair)))
      comparison.add('clip changed', `${subject()} ${edit}.`, about);
  }
  for (const [side, clip] of clips.leftOver()) {
    const about = { track: clip.track, [side === 'before' ? 'was' : 'at']: placeOf(clip) };
    const subject = `${subjectOf(clip)} at ${at(side, clip.start)}`;
    comparison.addOnlyIn(side, 'clip', subject, !clip.mayBeLost, about);
  }
}

function placedIn(comparison: Comparison, pairs: [Track, Track][], side: Side): Placed[] {
  const sourceOf = sourcesIn(comparison, comparison[side]);
  return pairs.flatMap(([before, after], pair) => {
    const tracks = { before, after };
    const { clips, incomplete } = tracks[side];
    const spans = groupBy(clips, ({ kind, start, length }) => `${kind} ${start} ${length}`);
    // One channel of a clip may be lost and the other not, so only the first is compared then.
    const hasLoss = Boolean(before.incomplete ?? after.incomplete);
    return [...spans.values()]
      .filter(([first]) => !hasLoss || first?.channel === 1)
      .map((channels): Placed => {
        const first = channels[0] as Clip;
        return {
          ...first,
          name: channels.length > 1 ? first.name.replace(/\.L$/, '') : first.name,
          pair,
          track: after.name,
          source: (hasLoss ? [first] : channels).map(sourceOf).join('\n'),
          isBesideLoss: incomplete ?? false,
          mayBeLost: tracks[otherSide[side]].incomplete ?? false,
        };
      })
      .sort((one, other) => one.start - other.start);
  });
}

/** A file keeps its id under a new name. */
function sourcesIn(comparison: Comparison, { audioFiles }: Session): (clip: Clip) => string {
  const knowsFiles = comparison.bothHave('audio files');
  return ({ kind, name, fileIndex = -1 }) => {
    const file = knowsFiles ? audioFiles[fileIndex] : undefined;
    return file ? (file.id ?? file.name) : `${kind} ${name}`;
  };
}

/** What else differs between two versions of one clip. */
function editsOf(comparison: Comparison, old: Placed, now: Placed, isInPlace: boolean): string[] {
  const gainOf = ({ gain = 0, gainEnvelope }: Clip): unknown => [gain, gainEnvelope];
  const hasOtherGain = comparison.bothHave('clip gain') && !isSame(gainOf(old), gainOf(now));
  const isWhole = !(old.isBesideLoss || old.mayBeLost);
  return [
    isInPlace && isWhole && old.name !== now.name && `was renamed from ${inQuotes(old.name)}`,
    old.muted !== now.muted && (now.muted ? 'was muted' : 'was unmuted'),
    hasOtherGain &&
      (now.gain === 'envelope'
        ? 'has another curve of clip gain'
        : `now has a clip gain of ${formatGain(now.gain ?? 0)}`),
    isInPlace && !haveSameNotes(comparison, old, now) && 'has other notes',
  ].filter((edit) => edit !== false);
}

/** Under another tempo the same notes fall on other samples, so only their pitches count then. */
function haveSameNotes({ before, after }: Comparison, old: Clip, now: Clip): boolean {
  const soundsOf = ({ notes }: Clip): unknown => notes?.map((note) => [note.pitch, note.velocity]);
  return (
    isSame(old.notes, now.notes) ||
    (!isSame(before.tempos, after.tempos) && isSame(soundsOf(old), soundsOf(now)))
  );
}
