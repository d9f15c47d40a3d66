import { naming } from '../../../../shared/errors.ts';
import { factorOf } from '../../../../shared/formats/protools/mix/envelope.ts';
import { plainEdit } from '../../../../shared/formats/protools/mix/edits.ts';
import type { Heard, SoundBlock } from '../../../../shared/session-calls.ts';
import type { Project } from '../project.ts';
import { readTakeHeader } from '../versions/lost-takes.ts';
import { MixSound } from './mix.ts';
import { SampleReader, type AudioOnDisk } from './sample-reader.ts';

/** A stretch of what the window plays. No file stays open between two stretches. */
export function renderBlock(
  project: Project,
  heard: Heard,
  start: number,
  frames: number,
): Promise<SoundBlock> {
  return blockOf(soundOf(project, heard), project, start, frames);
}

/** A stretch of a recording that is in no session. */
export async function renderTake(path: string, start: number, frames: number): Promise<SoundBlock> {
  const header = await readTakeHeader(path).catch(naming(path));
  const { channels } = header;
  const sources = Array.from({ length: channels }, (_, channel) => ({ file: 0, channel }));
  const audio = { session: { audioFiles: [{ channels }] }, matches: [{ path, header }] };
  return blockOf(MixSound.ofEdit(plainEdit(sources, header.frames)), audio, start, frames);
}

async function blockOf(
  sound: MixSound,
  audio: AudioOnDisk,
  start: number,
  frames: number,
): Promise<SoundBlock> {
  const samples = new Float32Array(frames * 2);
  const reader = new SampleReader(audio, { blocking: true });
  try {
    await sound.render(reader, start, samples);
  } finally {
    await reader.close();
  }
  return { samples, faults: [...reader.faults.values()] };
}

function soundOf({ mixer }: Project, heard: Heard): MixSound {
  if (heard.kind === 'mix') return MixSound.ofSession(mixer, heard);
  const { sources, offset, length, gain } = heard;
  return MixSound.ofEdit({ ...plainEdit(sources, length), offset, gain: factorOf(gain) });
}
