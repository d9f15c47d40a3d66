import type { Finding } from '../../../shared/jobs.ts';
import { countOf } from '../../../shared/units.ts';
import type { SavedIndex } from '../players/backups.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { Diagnosis } from '../players/player.ts';
import { restored } from '../players/restore.ts';
import { statePath } from '../storage/state.ts';
import type { Draft, Rewrite } from '../types/job.ts';
import { reasonToRewrite } from './reasons.ts';

export function planRepair(
  { stateFault, leftovers }: PlayerFacts,
  diagnosis: Omit<Diagnosis, 'repair'>,
  original?: string,
): Draft {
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
  if (stateFault) {
    const repair = 'Set it aside and start a new one.';
    findings.push({
      kind: 'damaged-index',
      path: statePath,
      message: stateFault.message,
      repair,
    });
  }
  const writes = (diagnosis.rewrites ?? []).map((track): Rewrite => ({
    action: 'rewrite',
    track,
    from: track,
    reason: reasonToRewrite(track, track),
  }));
  return { effects: { repair: { original }, writes }, preview: { findings } };
}

export function planRestore(
  facts: PlayerFacts,
  diagnosis: Omit<Diagnosis, 'repair'>,
  saved: SavedIndex,
): Draft {
  const notice =
    `The lists, names and ratings of ${countOf(saved.tracks.length, 'track')} come back. ` +
    'No audio is copied or deleted, and newer tracks and lists stay.';
  return {
    effects: { repair: { restore: saved } },
    state: restored(facts.contents, saved, facts.model.capabilities),
    preview: { ...planRepair(facts, diagnosis).preview, notices: [notice] },
  };
}
