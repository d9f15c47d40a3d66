import type { Finding } from '../../../shared/jobs.ts';
import type { Track } from '../../../shared/model.ts';
import { countOf } from '../../../shared/units.ts';
import type { SavedIndex } from '../players/backups.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { Diagnosis } from '../players/player.ts';
import { restored } from '../players/restore.ts';
import { statePath } from '../storage/state.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Draft, Rewrite, Transfer } from '../types/job.ts';
import type { Comparison } from '../types/match.ts';
import type { Wanted } from '../types/wanted.ts';
import { bringByHand, withChanged } from './add.ts';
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

/** The copies that the firmware skips, which only their sources can mend. */
export function unplayableIn(
  { contents }: PlayerFacts,
  { findings }: Pick<Diagnosis, 'findings'>,
): Track[] {
  const paths = new Set(
    findings.flatMap(({ kind, repair, path }) => (kind === 'wrong-copy' && !repair ? path : [])),
  );
  return contents.tracks.filter(({ path }) => paths.has(path));
}

/** A repair that also converts those copies whose sources are in `wanted`. */
export function withConversions(
  { effects = {}, preview = {} }: Draft,
  facts: PlayerFacts,
  found: Comparison,
  wanted: Wanted,
): Draft {
  const { findings = [] } = preview;
  const unplayable = new Set(unplayableIn(facts, { findings }).map(({ id }) => id));
  const mends = ({ id }: CatalogueTrack): boolean => {
    const match = found.matches.get(id);
    return match !== undefined && unplayable.has(match.track.id) && !match.change;
  };
  const albums = wanted.albums.map((one) => ({ ...one, tracks: one.tracks.filter(mends) }));
  const options = { bitrate: facts.state?.settings.bitrate };
  const { transfers } = bringByHand(facts, found, { ...wanted, albums, playlists: [] }, options);
  // It is no drop, so each track stays whose it was.
  const writes = transfers.all.map((write): Transfer => {
    const origin = { ...write.track.origin, byHand: write.from?.origin?.byHand };
    return { ...write, track: { ...write.track, origin } };
  });
  const paths = new Set(writes.map(({ from }) => from?.path));
  const repair = 'Convert it from its source.';
  return {
    effects: {
      ...effects,
      writes: [...(effects.writes ?? []), ...writes],
      deletesAsItGoes: transfers.effects.deletesAsItGoes,
    },
    state: {
      tracks: withChanged(
        facts.contents.tracks,
        writes.map(({ track }) => track),
      ),
    },
    preview: {
      ...preview,
      findings: findings.map((one) =>
        one.kind === 'wrong-copy' && paths.has(one.path) ? { ...one, repair } : one,
      ),
    },
  };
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
