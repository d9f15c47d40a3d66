import type { Finding } from '../../../shared/jobs.ts';
import { countOf } from '../../../shared/units.ts';
import type { SavedIndex } from '../players/backups.ts';
import type { OpenPlayer } from '../players/open.ts';
import type { Diagnosis } from '../players/player.ts';
import { restored } from '../players/restore.ts';
import { statePath } from '../storage/state.ts';
import type { Steps } from '../types/job.ts';

export function planRepair(
  { stored, leftovers }: OpenPlayer,
  diagnosis: Diagnosis,
): Partial<Steps> {
  const swept = new Set(leftovers);
  const findings: Finding[] = [
    ...diagnosis.findings.filter(({ path }) => !swept.has(path)),
    ...leftovers.map((path) => ({
      kind: 'leftover' as const,
      path,
      message: 'An interrupted job left it behind.',
      repair: 'Delete it.',
    })),
  ];
  if (stored.fault) {
    const repair = 'Set it aside and start a new one.';
    findings.push({
      kind: 'damaged-index',
      path: statePath,
      message: stored.fault.message,
      repair,
    });
  }
  return { findings, repair: {} };
}

export function planRestore(
  opened: OpenPlayer,
  diagnosis: Diagnosis,
  saved: SavedIndex,
): Partial<Steps> {
  const notice =
    `The lists, names and ratings of ${countOf(saved.tracks.length, 'track')} come back. ` +
    'No audio is copied or deleted, and newer tracks and lists stay.';
  return {
    ...planRepair(opened, diagnosis),
    repair: { restore: saved },
    ...restored(opened.player.contents, saved, opened.model.capabilities),
    notices: [notice],
  };
}
