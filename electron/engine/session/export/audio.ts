import { join } from 'node:path';
import { savedSwitches } from '../../../../shared/formats/protools/mix/balance.ts';
import { filesOf } from '../../../../shared/formats/protools/mix/edits.ts';
import { legalName } from '../../../../shared/names.ts';
import type { Project } from '../project.ts';
import { refuseFile } from '../refuse-file.ts';
import { MixSound } from '../render/mix.ts';
import { TrackSound } from '../render/track.ts';
import type { ExportRequest, Findings, PlannedExport } from './planned.ts';
import { wavFile } from './wav-file.ts';

export async function planStems(
  project: Project,
  { target }: ExportRequest,
): Promise<PlannedExport> {
  await refuseFile(target);
  const { strips, length: frames } = project.mixer;
  const tracks = strips.filter(({ role }) => role === 'audio');
  const digits = Math.max(2, String(tracks.length).length);
  const stems = tracks.map(({ track, edits, pans }, index) => {
    // The number keeps the tracks in order, and makes the name differ from those of other stems
    // and of the session's own audio.
    const name = `${String(index + 1).padStart(digits, '0')} ${legalName(track.name)}.wav`;
    return {
      track: track.name,
      path: join(target, name),
      sound: new TrackSound(edits, pans.length),
    };
  });
  return {
    files: stems.map(({ path, sound }) => wavFile(project, { path, sound, frames })),
    needs: filesOf(stems.flatMap(({ sound }) => sound.edits)),
    notes: stems.length === 0 ? ['The session has no audio tracks.'] : [],
    stems: stems.map(({ track, path }) => ({ track, path })),
  };
}

export function planMix(project: Project, request: ExportRequest): PlannedExport {
  const { mixer } = project;
  const { target: path, switches = savedSwitches(mixer), gain = 1 } = request;
  const sound = MixSound.ofSession(mixer, switches);
  const finish = (samples: Float32Array, findings: Findings): void => {
    let { peak } = findings;
    for (let at = 0; at < samples.length; at++) {
      const level = Math.abs((samples[at] = (samples[at] as number) * gain));
      if (level > peak) peak = level;
    }
    findings.peak = peak;
  };
  return {
    files: [wavFile(project, { path, sound, frames: mixer.length, finish })],
    needs: filesOf(sound.edits),
  };
}
