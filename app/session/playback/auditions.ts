import type { OpenedSession } from '../../../shared/formats/protools/opened.ts';
import type { Clip, Region } from '../../../shared/formats/protools/session.ts';
import type { Audition } from './playback.ts';

/** The channels of one clip, with its gain. Nothing if it has no audio to play. */
export function clipAudition(
  { audioFiles }: OpenedSession,
  channels: (Clip | Region)[],
): Audition | undefined {
  const sources = channels.flatMap(({ fileIndex: file, fileChannel = 1 }) =>
    file === undefined ? [] : [{ file, channel: fileChannel - 1 }],
  );
  const [first] = channels;
  if (!first || sources.every(({ file }) => audioFiles[file]?.missing)) return undefined;
  const { offset = 0, length, gain } = first;
  return { kind: 'clip', sources, offset, length, gain: typeof gain === 'number' ? gain : 0 };
}

export function fileAudition({ audioFiles }: OpenedSession, file: number): Audition | undefined {
  const { missing = true, channels = 0, length = 0 } = audioFiles[file] ?? {};
  const sources = Array.from({ length: channels }, (_, channel) => ({ file, channel }));
  return missing ? undefined : { kind: 'clip', sources, offset: 0, length, gain: 0 };
}
