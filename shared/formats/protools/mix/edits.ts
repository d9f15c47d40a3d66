import type { AudioFile, Clip, Fade, Playlist } from '../session.ts';
import { envelopeOf, factorOf, stretchOf, type Envelope } from './envelope.ts';
import { attachFades, type EditFade, type FadedClip } from './fades.ts';

/** One channel of one of the session's audio files. Both count from 0. */
export interface FileChannel {
  file: number;
  channel: number;
}

/** An audio clip as it is played and exported: with its fades, and its channels joined. */
export interface Edit {
  name: string;
  start: number;
  length: number;
  offset: number;
  muted: boolean;
  /** A factor. */
  gain: number;
  /** Its positions count from `start`. */
  envelope?: Envelope;
  fadeIn?: EditFade;
  fadeOut?: EditFade;
  /** What each channel of the track plays. One that was edited apart has an edit of its own. */
  sources: (FileChannel | undefined)[];
}

/** In order of start. Only a crossfade makes two of them overlap on a channel. */
export function editsOf({ clips, fades }: Playlist, channels: number): Edit[] {
  const joined = new Map<string, Edit>();
  for (let channel = 1; channel <= channels; channel++) {
    const isOnChannel = (item: Clip | Fade): boolean => item.channel === channel;
    // Of clips that start together, the last covers the others.
    const heard = clips
      .filter(isOnChannel)
      .filter((clip, at, all) => all[at + 1]?.start !== clip.start);
    for (const faded of attachFades(heard, fades.filter(isOnChannel))) {
      const { name, fileIndex: file, fileChannel = 1 } = faded.clip;
      const shape = shapeOf(faded);
      if (file === undefined || shape.length <= 0) continue;
      const key = JSON.stringify(shape);
      const onEarlierChannel = joined.get(key);
      const edit = onEarlierChannel ?? {
        name,
        ...shape,
        sources: Array<undefined>(channels).fill(undefined),
      };
      if (onEarlierChannel) onEarlierChannel.name = onEarlierChannel.name.replace(/\.L$/, '');
      edit.sources[channel - 1] = { file, channel: fileChannel - 1 };
      joined.set(key, edit);
    }
  }
  return [...joined.values()].sort((one, other) => one.start - other.start);
}

function shapeOf(faded: FadedClip): Omit<Edit, 'name' | 'sources'> {
  const { clip, end, fadeIn, fadeOut } = faded;
  const fileStart = clip.start - (clip.offset ?? 0);
  const start = Math.max(faded.start, fileStart, 0);
  const [offset, length] = [start - fileStart, end - start];
  const points = clip.gainEnvelope?.map(({ position, gain }) => ({ position, decibels: gain }));
  const fadeOf = ({ kind, curve = 'linear' }: Fade, reach: number): EditFade | undefined =>
    reach > 0 ? { length: Math.min(reach, length), curve, crossing: kind === 'cross' } : undefined;
  return {
    start,
    length,
    offset,
    muted: clip.muted,
    gain: typeof clip.gain === 'number' ? factorOf(clip.gain) : 1,
    envelope: points && stretchOf(envelopeOf(points), offset, length),
    fadeIn: fadeIn && fadeOf(fadeIn, fadeIn.start + fadeIn.length - start),
    fadeOut: fadeOut && fadeOf(fadeOut, end - fadeOut.start),
  };
}

/** An edit that plays `sources` as they are, from the session's start. */
export function plainEdit(sources: Edit['sources'], length: number): Edit {
  return { name: '', start: 0, length, offset: 0, muted: false, gain: 1, sources };
}

/** Whether `sources` are all the channels of one file, in their order. */
export function isWholeFile(
  sources: Edit['sources'],
  files: Pick<AudioFile, 'channels'>[],
): boolean {
  const file = sources[0]?.file ?? -1;
  const isInOrder = sources.every((source, at) => source?.file === file && source.channel === at);
  return isInOrder && files[file]?.channels === sources.length;
}

/** The files that `edits` play, each once. */
export function filesOf(edits: Edit[]): number[] {
  return [...new Set(edits.flatMap(({ sources }) => sources.flatMap((one) => one?.file ?? [])))];
}
