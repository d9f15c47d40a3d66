import { maxChannels } from '../../pcm/format.ts';
import type { Session, Track } from '../session.ts';
import { shownTracks } from '../unplaced.ts';
import { editsOf, type Edit } from './edits.ts';
import { envelopeOf, factorOf, type Envelope } from './envelope.ts';

/** A track as the renderer and the exports see it. */
export interface Strip {
  track: Track;
  /** Its position in the session's tracks, or -1 for a master that the session lacks. */
  index: number;
  role: 'audio' | 'notes' | 'bus' | 'master';
  edits: Edit[];
  /** The fader, as a factor. `automation` takes its place. */
  gain: number;
  automation?: Envelope;
  /** One for each channel, from -1 (left) to 1. */
  pans: number[];
  /** Muted, inactive, or with its output off. */
  muted: boolean;
  /** The bus that it feeds. Without one, it feeds the master. */
  bus?: Strip;
}

export interface Mixer {
  /** All but the master, in the session's order. */
  strips: Strip[];
  master: Strip;
  /** Where the last clip of an audio track ends. */
  length: number;
}

const roles: Partial<Record<Track['kind'], Strip['role']>> = {
  audio: 'audio',
  midi: 'notes',
  instrument: 'notes',
  aux: 'bus',
};
const maxBusesInRow = 16;
const plainMaster: Track = {
  name: 'Master',
  kind: 'master',
  comment: '',
  clips: [],
  fades: [],
  alternates: [],
  inserts: [],
};

export function mixerOf(session: Session): Mixer {
  const tracks = shownTracks(session);
  const strips = tracks.flatMap((track, index) => {
    const role = roles[track.kind];
    return role ? [stripOf(track, index, role)] : [];
  });
  connect(strips);
  const master = masterOf(tracks, strips);
  const length = strips
    .flatMap(({ role, track, edits }) => (role === 'audio' ? [...track.clips, ...edits] : []))
    .reduce((end, item) => Math.max(end, item.start + item.length), 0);
  return {
    strips,
    master: { ...stripOf(master, tracks.indexOf(master), 'master'), muted: false },
    length,
  };
}

/** The buses that a strip passes on its way to the master. */
export function busesAfter({ bus }: Strip): Strip[] {
  return bus ? [bus, ...busesAfter(bus)] : [];
}

/** A lone channel in the centre, and more spread from left to right. */
export function defaultPans(channels: number): number[] {
  return Array.from({ length: channels }, (_, at) =>
    channels === 1 ? 0 : (2 * at) / (channels - 1) - 1,
  );
}

function stripOf(track: Track, index: number, role: Strip['role']): Strip {
  const channels = role === 'audio' ? Math.min(track.channels ?? 1, maxChannels) : 2;
  const points = track.volumeAutomation?.map(({ position, volume }) => ({
    position,
    decibels: volume,
  }));
  return {
    track,
    index,
    role,
    edits: role === 'audio' ? editsOf(track, channels) : [],
    gain: factorOf(track.volume ?? 0),
    automation: points && envelopeOf(points),
    pans:
      track.pan?.length === channels ? track.pan.map((pan) => pan / 100) : defaultPans(channels),
    muted: Boolean(track.muted || track.inactive || track.output?.active === false),
  };
}

/** Leads each strip into the aux input that listens to its output, unless that makes a loop. */
function connect(strips: Strip[]): void {
  const listeners = new Map<string | undefined, Strip>();
  for (const strip of strips) {
    const id = strip.role === 'bus' ? strip.track.input?.id : undefined;
    if (id && (listeners.get(id)?.muted ?? true)) listeners.set(id, strip);
  }
  const next = (strip: Strip): Strip | undefined => listeners.get(strip.track.output?.id);
  const reachesMaster = (strip: Strip | undefined, steps: number): boolean =>
    !strip || (steps > 0 && reachesMaster(next(strip), steps - 1));
  for (const strip of strips) {
    strip.bus = reachesMaster(next(strip), maxBusesInRow) ? next(strip) : undefined;
    // Every bus is stereo here, so what enters a mono one is given that one's pan.
    const [pan, otherPan] = strip.bus?.track.pan ?? [];
    if (pan !== undefined && otherPan === undefined) strip.pans.fill(pan / 100);
  }
}

/** The master fader of the output that most strips end in. */
function masterOf(tracks: Track[], strips: Strip[]): Track {
  const counts = new Map<string | undefined, number>();
  for (const { bus, track } of strips) {
    if (!bus) counts.set(track.output?.id, (counts.get(track.output?.id) ?? 0) + 1);
  }
  const countOf = ({ output }: Track): number => counts.get(output?.id) ?? 0;
  const masters = tracks.filter(
    (track) => track.kind === 'master' && !track.inactive && countOf(track) > 0,
  );
  return masters.sort((one, other) => countOf(other) - countOf(one))[0] ?? plainMaster;
}
