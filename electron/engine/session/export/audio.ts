import { join } from 'node:path';
import {
  heardStrips,
  savedSwitches,
  type Switches,
} from '../../../../shared/formats/protools/mix/balance.ts';
import { filesOf } from '../../../../shared/formats/protools/mix/edits.ts';
import {
  busesAfter,
  type Mixer,
  type Strip,
} from '../../../../shared/formats/protools/mix/mixer.ts';
import { inQuotes, listed } from '../../../../shared/formats/protools/words.ts';
import { groupBy } from '../../../../shared/lists.ts';
import { legalName } from '../../../../shared/names.ts';
import type { Project } from '../project.ts';
import { refuseFile } from '../refuse-file.ts';
import { MixSound } from '../render/mix.ts';
import { TrackSound } from '../render/track.ts';
import type { ExportRequest, PlannedExport } from './planned.ts';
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
    files: stems.map(({ path, sound }) => wavFile(project, { path, sound, frames, gain: 1 })),
    needs: filesOf(stems.flatMap(({ sound }) => sound.edits)),
    notes: stems.length === 0 ? ['The session has no audio tracks.'] : [],
    stems: stems.map(({ track, path }) => ({ track, path })),
  };
}

export function planMix(project: Project, request: ExportRequest): PlannedExport {
  const { mixer } = project;
  const { target: path, switches = savedSwitches(mixer), gain = 1 } = request;
  const sound = MixSound.ofSession(mixer, switches);
  return {
    files: [wavFile(project, { path, sound, frames: mixer.length, gain })],
    needs: filesOf(sound.edits),
    notes: describeUnheard(mixer, switches),
  };
}

/** Names the tracks with audio that are not in the mix, by what keeps each out. */
function describeUnheard(mixer: Mixer, switches: Switches): string[] {
  const heard = new Set(heardStrips(mixer, switches));
  const muted = new Set(switches.muted);
  const reasonOf = (strip: Strip): string => {
    const silent = [strip, ...busesAfter(strip)].find(({ index }) => muted.has(index));
    if (!silent) return 'another track is soloed';
    const { name, inactive, output } = silent.track;
    const state = inactive
      ? 'inactive'
      : output?.active === false
        ? 'switched off at its output'
        : 'muted';
    return silent === strip ? state : `${inQuotes(name)}, which carries the sound, is ${state}`;
  };
  const unheard = mixer.strips.filter((strip) => strip.edits.length > 0 && !heard.has(strip));
  return [...groupBy(unheard, reasonOf)].map(([reason, strips]) => {
    const names = listed(strips.map(({ track }) => inQuotes(track.name)));
    return `Left out of the mix (${reason}): ${names}.`;
  });
}
