import { countOf } from '../../../units.ts';
import type { Playlist, Track } from '../session.ts';
import { describeOutput, describeSend, describeTrack, formatGain, inQuotes } from '../words.ts';
import type { ChangeKind } from './changes.ts';
import { compareClips } from './clips.ts';
import { isSame, otherSide, type Comparison } from './comparison.ts';
import { Pairing, type Side } from './pairing.ts';

/** Compares the tracks and all that is on them. */
export function compareTracks(comparison: Comparison): void {
  const { before, after } = comparison;
  const tracks = new Pairing(before.tracks, after.tracks);
  const pairs = [
    ...tracks.by(({ id, name }) => id && `${id} ${name}`),
    ...tracks.by(({ id }) => id),
    ...tracks.by(({ name }) => name),
    // A `.pts` gives its tracks no ids, so one that was renamed is known by its clips.
    ...tracks.by(({ clips }) => (clips.length > 0 ? layoutOf({ clips }) : undefined)),
  ];
  const positions = new Map(after.tracks.map((track, index) => [track, index]));
  pairs.sort(([, one], [, other]) => (positions.get(one) ?? 0) - (positions.get(other) ?? 0));

  for (const [side, track] of tracks.leftOver()) addLoneTrack(comparison, side, track);
  if (comparison.bothHave('tracks')) compareOrder(comparison, pairs);
  for (const [old, now] of pairs) {
    if (old.name !== now.name) {
      const text = `The track ${inQuotes(old.name)} was renamed ${inQuotes(now.name)}.`;
      comparison.add('track renamed', text, { track: now.name });
    }
  }
  compareClips(comparison, pairs);
  for (const [old, now] of pairs) {
    comparePlaylists(comparison, old, now);
    compareSettings(comparison, old, now);
  }
}

const layoutOf = ({ clips }: Pick<Playlist, 'clips'>): string =>
  JSON.stringify(clips.map(({ name, start, length }) => [name, start, length]));

function addLoneTrack(comparison: Comparison, side: Side, track: Track): void {
  const clips = track.clips.filter(({ channel }) => channel === 1);
  const contents = clips.length > 0 ? `, ${countOf(clips.length, 'clip')}` : '';
  const subject = `The track ${inQuotes(track.name)} (${describeTrack(track)}${contents})`;
  const start = clips[0]?.start ?? 0;
  const end = clips.reduce((last, clip) => Math.max(last, clip.start + clip.length), start);
  const place = clips.length > 0 ? { start, length: end - start } : undefined;
  const about = { track: track.name, [side === 'before' ? 'was' : 'at']: place };
  comparison.addOnlyIn(side, 'track', subject, comparison.has(otherSide[side], 'tracks'), about);
}

/** `pairs` are in the later order. */
function compareOrder(comparison: Comparison, pairs: [Track, Track][]): void {
  const paired = new Set(pairs.map(([old]) => old));
  const earlier = comparison.before.tracks.filter((track) => paired.has(track));
  if (pairs.some(([old], index) => old !== earlier[index]))
    comparison.add('track order', 'The tracks are in another order.');
}

function comparePlaylists(comparison: Comparison, old: Track, now: Track): void {
  const about = { track: now.name };
  const name = inQuotes(now.name);
  if (!old.incomplete && !now.incomplete && !isSame(old.fades, now.fades)) {
    // A fade follows its clip, so one that has only moved is no change of its own.
    const shapesOf = ({ fades }: Track): string[] =>
      fades
        .map((fade) => JSON.stringify({ ...fade, start: fade.start - fade.anchor, anchor: 0 }))
        .sort();
    const count = ({ fades }: Track): string =>
      countOf(fades.filter(({ channel }) => channel === 1).length, 'fade');
    if (!isSame(shapesOf(old), shapesOf(now)))
      comparison.addChanged('fades', `The fades of ${name}`, [old, now].map(count), about);
  }
  if (!comparison.bothHave('clips', 'track settings')) return;
  const others = new Pairing(old.alternates, now.alternates);
  const say = (playlist: Playlist, what: string): void =>
    comparison.add(
      'playlist',
      `The other playlist ${inQuotes(playlist.name)} of ${name} ${what}.`,
      about,
    );
  for (const [earlier, later] of others.by((playlist) => playlist.name))
    if (layoutOf(earlier) !== layoutOf(later)) say(later, 'was edited');
  for (const playlist of others.onlyBefore)
    say(playlist, playlist.name === now.playlist ? 'is now the active one' : 'was removed');
  for (const playlist of others.onlyAfter)
    say(playlist, playlist.name === old.playlist ? 'was the active one' : 'was added');
}

const onOrOff = (value?: boolean): string => (value ? 'on' : 'off');

/** A setting, and how to word a track's value of it. */
const settings: [ChangeKind, label: string, keyof Track, (track: Track) => string][] = [
  ['level', 'volume', 'volume', ({ volume }) => formatGain(volume)],
  ['level', 'pan', 'pan', ({ pan = [] }) => pan.join(' and ') || 'none'],
  ['level', 'mute', 'muted', ({ muted }) => onOrOff(muted)],
  ['level', 'solo', 'solo', ({ solo }) => onOrOff(solo)],
  ['level', 'state', 'inactive', ({ inactive }) => (inactive ? 'inactive' : 'active')],
  [
    'level',
    'volume automation',
    'volumeAutomation',
    ({ volumeAutomation = [] }) => countOf(volumeAutomation.length, 'point'),
  ],
  ['routing', 'input', 'input', ({ input }) => input?.name ?? 'none'],
  ['routing', 'output', 'output', (track) => describeOutput(track) || 'none'],
  ['routing', 'sends', 'sends', ({ sends = [] }) => sends.map(describeSend).join(', ') || 'none'],
  ['comment', 'comment', 'comment', ({ comment }) => inQuotes(comment)],
];

function compareSettings(comparison: Comparison, old: Track, now: Track): void {
  const about = { track: now.name };
  const isWhole = comparison.bothHave('track settings', 'tempo');
  // Only the newest format has a mixer that Cradle reads.
  const haveMixers = old.volume !== undefined && now.volume !== undefined;
  for (const [kind, label, key, show] of settings) {
    if (key !== 'comment' && !haveMixers) continue;
    // In a damaged version, a value that is absent or a list that is short may only be lost.
    const areKnown = [old, now].every((track) => track[key] !== undefined && track[key] !== '');
    if (!isWhole && (!areKnown || key === 'sends')) continue;
    // Pro Tools may give a path a new id when it opens a session on other hardware.
    const valueOf = (track: Track): string =>
      JSON.stringify(track[key], (name, value: unknown) => (name === 'id' ? undefined : value));
    if (valueOf(old) === valueOf(now)) continue;
    comparison.addChanged(
      kind,
      `The ${label} of ${inQuotes(now.name)}`,
      [old, now].map(show),
      about,
    );
  }
  if (!comparison.bothHave('plug-ins') || isSame(old.inserts, now.inserts)) return;
  const inserts = new Pairing(old.inserts, now.inserts);
  inserts.by((name) => name);
  for (const [side, name] of inserts.leftOver()) {
    const subject = `The plug-in ${inQuotes(name)} on ${inQuotes(now.name)}`;
    const isSure = comparison.has(otherSide[side], 'track settings');
    comparison.addOnlyIn(side, 'plug-in', subject, isSure, about);
  }
  if (inserts.onlyBefore.length + inserts.onlyAfter.length === 0) {
    const text = `The plug-ins of ${inQuotes(now.name)} are in another order.`;
    comparison.add('plug-in order', text, about);
  }
}
