// The part of the plan that a drop, a copy and a sync share.

import { CradleError, toFault, type Fault } from '../../../shared/errors.ts';
import type { Track } from '../../../shared/model.ts';
import { formatBytes } from '../../../shared/units.ts';
import { pathOf } from '../audio/location.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Effects, Remarks, Rewrite, Transfer } from '../types/job.ts';
import type { Comparison } from '../types/match.ts';
import type { Wanted } from '../types/wanted.ts';
import { extrasNotices, extrasUpdatesOf } from './extras.ts';
import type { Fit } from './fit.ts';
import { levelledLike, unlevelledNotices } from './level.ts';
import type { Need, TransferOptions } from './needs.ts';
import { transferMaker } from './place.ts';

export interface Transfers {
  /** Writes and retags alike. */
  all: Transfer[];
  /** The id of the track that a file has on the player after the job, if it has one. */
  idOf(source: CatalogueTrack): string | undefined;
  effects: Pick<Effects, 'writes' | 'retags' | 'deletesAsItGoes' | 'extras'>;
  preview: Pick<Remarks, 'present' | 'skipped' | 'notices' | 'overBytes' | 'leftOut'>;
}

/** Turns what fits into writes, and names what does not. */
export function transfersOf(
  facts: PlayerFacts,
  comparison: Comparison,
  wanted: Wanted,
  fit: Fit,
  options: TransferOptions,
): Transfers {
  const { taken, leftOut, leftOutLists, filled, deletesAsItGoes, overBytes } = fit;
  const { matches, duplicates } = comparison;
  const makeTransfer = transferMaker(facts, comparison, options);
  const [writes, retags]: [Transfer[], Transfer[]] = [[], []];
  /** An adopted file may hold a cover or lyrics of its own, so only its tags are edited. */
  const adopted = new Map<Transfer, Track>();
  const skipped: Fault[] = [];
  const added = new Map<string, string>();
  for (const fitted of taken) {
    const { source, key, from, isRetag } = fitted.need;
    try {
      const transfer = makeTransfer(fitted);
      added.set(key, transfer.track.id);
      if (from && isRetag && !facts.model.capabilities.tagsInFiles)
        retags.push(asRetag(transfer, from));
      else if (from?.origin?.foreign && isRetag) adopted.set(asRetag(transfer, from), from);
      else writes.push(transfer);
    } catch (error) {
      if (!(error instanceof CradleError)) throw error;
      skipped.push(toFault(error, pathOf(source.location)));
    }
  }

  function noRoom(need: Need): Fault {
    const fault = noSpace(need);
    const home = need.from ? undefined : fit.homeOf(need.wanted);
    if (!home) return fault;
    if (home === 'card' && !facts.volumes?.card) {
      const message = 'The rest of its album is on the card, which is out.';
      return { ...fault, message, remedy: 'Put the card in and try again.' };
    }
    return {
      ...fault,
      remedy: `Make room ${home === 'card' ? 'on the card' : 'in the memory'}, or move its album across.`,
    };
  }

  const all = [...retags, ...adopted.keys(), ...writes];
  const rewrites = [...adopted].map(([{ track, reason }, from]): Rewrite => ({
    action: 'rewrite',
    track,
    from,
    reason,
  }));
  const idOf = ({ id }: CatalogueTrack): string | undefined =>
    matches.get(id)?.track.id ?? added.get(duplicates.get(id) ?? id);
  const busy = new Set([...all, ...leftOut].map(({ source }) => source.id));
  const staying = [...wanted.albums.filter(({ isFill }) => !isFill), ...filled];
  const extras = extrasUpdatesOf(facts, comparison, staying, all);
  const present = staying
    .flatMap(({ tracks }) => tracks.filter((source) => !busy.has(source.id) && idOf(source)))
    .map(({ location }) => pathOf(location));
  const albums = new Set(leftOut.map((need) => need.wanted)).size;
  return {
    all,
    idOf,
    effects: { writes: [...rewrites, ...writes], retags, deletesAsItGoes, extras },
    preview: {
      present,
      overBytes,
      skipped: [...skipped, ...leftOut.map(noRoom), ...leftOutLists.map(noSpaceForList)],
      leftOut: overBytes > 0 ? { albums, tracks: leftOut.length } : undefined,
      notices: [
        ...(overBytes
          ? [`Not everything fits: it is ${formatBytes(overBytes)} over the free space.`]
          : []),
        ...unlevelledNotices(writes, options.level),
        ...extrasNotices(extras),
      ],
    },
  };
}

/** Its file stays as it is, and so does all that is known of that. */
function asRetag(transfer: Transfer, from: Track): Transfer {
  const { path, bytes, durationMs, origin: old } = from;
  const { audioChecksum, bitrate, converted, foreign } = old ?? transfer.track.origin;
  const origin = { ...transfer.track.origin, audioChecksum, bitrate, converted, foreign };
  return {
    ...transfer,
    bitrate: undefined,
    track: levelledLike(from, { ...transfer.track, path, bytes, durationMs, origin }),
  };
}

function noSpace({ source, bytes, from, wanted }: Need): Fault {
  const what = from
    ? 'to bring its track up to date'
    : wanted.tracks.length > 1
      ? 'for its album'
      : 'for it';
  const message = `It needs ${formatBytes(bytes)}, and there is not enough free space ${what}.`;
  return { code: 'no-space', message, path: pathOf(source.location) };
}

function noSpaceForList({ name, file }: Fit['leftOutLists'][number]): Fault {
  return { code: 'no-space', message: 'There is no room for this playlist.', path: file ?? name };
}
