import { baseName } from '../../names.ts';
import { formatDuration } from '../../units.ts';
import { Clock } from './clock.ts';
import type { Recovery, SoughtFile, Version } from './opened.ts';
import type {
  Fader,
  Gain,
  Send,
  Session,
  SessionPart,
  Tempo,
  Track,
  TrackKind,
} from './session.ts';
import { ticksPerQuarter } from './tempo-map.ts';
import type { ShownTrack } from './unplaced.ts';

export const notKnown = 'not known';

export const trackKindNames: Record<TrackKind, string> = {
  audio: 'Audio',
  midi: 'MIDI',
  aux: 'Aux input',
  master: 'Master',
  instrument: 'Instrument',
  video: 'Video',
  vca: 'VCA',
  folder: 'Folder',
  unknown: 'Unknown',
};

export const clipKindNames = { audio: 'Audio clip', group: 'Clip group', midi: 'MIDI clip' };

export function channelsName(channels: number): string {
  return ['', 'Mono', 'Stereo'][channels] ?? `${channels} channels`;
}

/** `Stereo audio`, or just the kind where channels mean nothing. */
export function describeTrack({ kind, channels, folder, isUnplaced }: ShownTrack): string {
  if (isUnplaced) return 'Track not known';
  if (folder === 'routing') return 'Routing folder';
  const name = trackKindNames[kind];
  const hasChannels = kind === 'audio' || kind === 'aux' || kind === 'master';
  return hasChannels && channels ? `${channelsName(channels)} ${name.toLowerCase()}` : name;
}

/** Those of a track's states that hold, named as Pro Tools names them. */
export function statesOf({ inactive, hidden, solo, muted }: Track): string[] {
  const states = { Inactive: inactive, Hidden: hidden, Solo: solo, Muted: muted };
  return Object.entries(states).flatMap(([name, holds]) => (holds ? [name] : []));
}

export function describeOutput({ output }: Fader): string {
  return output ? `${output.name}${output.active ? '' : ' (off)'}` : '';
}

export function describeSend(send: Send): string {
  const remarks = [formatGain(send.volume), send.preFader && 'pre-fader', send.muted && 'muted'];
  return `${describeOutput(send) || 'Nowhere'} (${remarks.filter(Boolean).join(', ')})`;
}

const flawNames = {
  empty: 'Empty',
  unreadable: 'Empty or unreadable',
  'cut short': 'Cut short',
  'of another length': 'Found by name only',
};

export function describeFinding({ foundBy, flaw }: SoughtFile): string {
  if (flaw) return flawNames[flaw];
  return foundBy ? `Found by ${foundBy}${foundBy === 'name' ? ' only' : ''}` : 'Missing';
}

/** The name that Pro Tools knows it by, whatever its file is called now. */
export function titleOf({ backupOf, savedPath }: Session): string {
  return backupOf ?? (baseName(savedPath).replace(/\.pt[xfs]$/i, '') || 'Session');
}

export function formatGain(gain: Gain['gain']): string {
  if (gain === undefined) return '';
  if (gain === 'envelope') return 'varies';
  return gain <= -144
    ? '−∞ dB'
    : `${gain > 0 ? '+' : gain < 0 ? '−' : ''}${Math.abs(gain).toFixed(1)} dB`;
}

export const formatRate = (sampleRate: number): string => `${sampleRate / 1000} kHz`;
const formatTempo = (bpm: number): string => String(Math.round(bpm * 100) / 100);

const beatNames: Record<number, string> = {
  0.25: 'sixteenths',
  0.375: 'dotted sixteenths',
  0.5: 'eighths',
  0.75: 'dotted eighths',
  1.5: 'dotted quarters',
  2: 'halves',
};

export function describeTempo({ bpm, beatTicks }: Tempo): string {
  const quarters = beatTicks / ticksPerQuarter;
  const beat = beatNames[quarters] ?? `beats of ${quarters} quarters`;
  return `${formatTempo(bpm)} bpm${quarters === 1 ? '' : ` in ${beat}`}`;
}

function withChanges(first: string, count: number): string {
  return count > 1 ? `${first}, then ${count - 1} ${count === 2 ? 'change' : 'changes'}` : first;
}

/** The session's settings and metadata as labels and values, without those it lacks. */
export function factsOf(session: Session): [label: string, value: string][] {
  const { product, version, platform, bitDepth, timecode, tempos, meters, keys } = session;
  const clock = new Clock(session);
  const depth = bitDepth === 32 ? '32-bit float' : bitDepth > 0 && `${bitDepth}-bit`;
  const meter = `${meters[0]?.numerator ?? 4}/${meters[0]?.denominator ?? 4}`;
  const unlessLost = (part: SessionPart, value?: string): string | undefined =>
    session.lost?.includes(part) ? notKnown : value;
  const rate = session.lost?.includes('sample rate')
    ? `rate ${notKnown}`
    : formatRate(session.sampleRate);
  const facts: [string, string | undefined][] = [
    ['Saved by', [product, version, platform && `on ${platform}`].filter(Boolean).join(' ')],
    ['Saved as', session.savedPath],
    ['Backup of', session.backupOf],
    ['Audio', [rate, depth, session.audioFileType].filter(Boolean).join(', ')],
    [
      'Timecode',
      unlessLost(
        'timecode',
        timecode && `${timecode.name} fps, from ${clock.position(0, 'timecode')}`,
      ),
    ],
    [
      'Length',
      `${session.lost?.includes('clips') ? 'at least ' : ''}${clock.length(session.length, 'time')}`,
    ],
    [
      'Tempo',
      unlessLost('tempo', withChanges(describeTempo(clock.map.tempos[0] as Tempo), tempos.length)),
    ],
    ['Meter', unlessLost('meter', withChanges(meter, meters.length))],
    ['Key', unlessLost('keys', keys[0] && withChanges(keys[0].name, keys.length))],
    ...session.metadata.map(({ name, values }): [string, string] => [name, values.join(', ')]),
  ];
  return facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
}

/** `a, b and c`, or the first few and how many more. */
export function listed(items: string[], most = Infinity): string {
  const all =
    items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return all.length > 1 ? `${all.slice(0, -1).join(', ')} and ${all.at(-1)}` : all.join('');
}

export const inQuotes = (name: string): string => `“${name}”`;

const wholeParts: SessionPart[] = ['sample rate', 'timecode', 'tempo', 'meter'];

/** What a damaged session lacks, in sentences. Nothing for a whole one. */
export function describeLosses({ warnings, lost = [], tracks, unplaced = [] }: Session): string[] {
  if (warnings.length === 0) return [];
  const unknown = lost.filter((part) => wholeParts.includes(part));
  const partial = lost.filter((part) => !wholeParts.includes(part));
  const names = (items: { name: string }[]): string =>
    listed(
      items.map(({ name }) => inQuotes(name.slice(0, 80))),
      12,
    );
  const incomplete = tracks.filter((track) => track.incomplete);
  return [
    'This session is damaged.',
    lost.length === 0 && 'Nothing that Cradle shows is missing, but Pro Tools may not open it.',
    partial.length > 0 && `Some or all of its ${listed(partial)} may be missing.`,
    unknown.length > 0 &&
      `Its ${listed(unknown)} ${unknown.length > 1 ? 'are' : 'is'} ${notKnown}.`,
    lost.includes('tempo') && 'What was placed by bars and beats is left out.',
    incomplete.length > 0 && `Clips or fades are missing from ${names(incomplete)}.`,
    unplaced.length > 0 &&
      `The clips of ${names(unplaced)} are unplaced: their track is not known.`,
  ].filter((sentence) => sentence !== false);
}

export const doubtfulDates =
  'These files have the dates of a copy, not of their saving. The backups are in the order of their numbers, and the highest may be newer than the session itself.';

/** What to bear in mind before going back from a damaged session to its newest whole version. */
export function doubtsAbout({ newestWhole, areDatesDoubtful }: Recovery): string[] {
  return [
    newestWhole?.isEarlier && 'Any edits in the damaged part cannot be listed.',
    newestWhole?.hasOtherName &&
      'That version has another name, so check that it is the same song.',
    areDatesDoubtful && 'The files’ dates are those of a copy, so another version may be newer.',
  ].filter((sentence) => typeof sentence === 'string');
}

export function stateOfVersion({ damaged, fault }: Version): string {
  return fault ? 'Unreadable' : damaged ? 'Damaged' : 'Whole';
}

/** `2026-03-09 17:05`, in local time. */
export function formatDate(iso: string): string {
  const date = new Date(iso);
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 16).replace('T', ' ');
}

/** A drum hit lasts less than a second, so short audio is given more closely. */
export function formatLength(frames: number, sampleRate: number): string {
  const milliseconds = (frames * 1000) / (sampleRate || Infinity);
  if (milliseconds >= 9950) return formatDuration(milliseconds);
  return milliseconds >= 1000
    ? `${(milliseconds / 1000).toFixed(1)} s`
    : `${Math.ceil(milliseconds)} ms`;
}
