import { factorOf } from '../../../../shared/formats/protools/mix/envelope.ts';
import { plainEdit } from '../../../../shared/formats/protools/mix/edits.ts';
import type { Heard, SoundBlock } from '../../../../shared/session-calls.ts';
import type { Project } from '../project.ts';
import { MixSound } from './mix.ts';
import { SampleReader } from './sample-reader.ts';

/** A stretch of what the window plays. No file stays open between two stretches. */
export async function renderBlock(
  project: Project,
  heard: Heard,
  start: number,
  frames: number,
): Promise<SoundBlock> {
  const samples = new Float32Array(frames * 2);
  const reader = new SampleReader(project, { blocking: true });
  try {
    await soundOf(project, heard).render(reader, start, samples);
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
