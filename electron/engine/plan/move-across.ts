import { CradleError } from '../../../shared/errors.ts';
import type { Track } from '../../../shared/model.ts';
import { extensionOf, fold, folderOf } from '../../../shared/names.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import { formatBytes } from '../../../shared/units.ts';
import { factsOfVolume, type PlayerFacts } from '../players/facts.ts';
import { findTracks } from '../players/find-tracks.ts';
import type { Draft, Rewrite } from '../types/job.ts';
import { noCost, SpaceBudget } from './budget.ts';
import { albumFolderKey, entryBytesOf } from './costs.ts';
import { inClusters } from './size.ts';

/** Moves whole albums to the other volume of a paired player, byte for byte and under the same paths. */
export function planMoveAcross(
  facts: PlayerFacts,
  { tracks: ids, volume }: RequestOf<'move-across'>,
): Draft {
  const { contents, volumes, rules, root } = facts;
  if (!volumes)
    throw new CradleError('invalid', 'This player is not paired with a card.', { path: root });
  if (!volumes.card) {
    const about = { path: root, remedy: 'Put it in and try again.' };
    throw new CradleError('not-found', 'The card is out.', about);
  }
  const { tracks: named, skipped } = findTracks(contents, ids);
  const keys = new Set(named.flatMap(albumKeysOf));
  const moving = contents.tracks.filter(
    (track) => track.volume !== volume && albumKeysOf(track).some((key) => keys.has(key)),
  );
  refuseTooMuch(factsOfVolume(facts, volume), moving);

  const place = rules.placer();
  const reason = `Its album moves to the ${volume}.`;
  const writes = moving.map((from): Rewrite => {
    const format = { extension: extensionOf(from.path) };
    const { path } = place({ ...from, format, volume, formerPath: from.path });
    return { action: 'rewrite', from, track: { ...from, path, volume }, reason };
  });
  const moved = new Map(writes.map(({ track }) => [track.id, track]));
  const back = volume === 'card' ? 'memory' : 'card';
  return {
    effects: { writes },
    state: { tracks: contents.tracks.map((track) => moved.get(track.id) ?? track) },
    preview: { skipped },
    undo: { kind: 'move-across', tracks: [...moved.keys()], volume: back },
  };
}

/** A sampler that names no album artist is held together by its folder. */
function albumKeysOf(track: Track): string[] {
  if (!track.album) return [track.id];
  return [albumFolderKey(track), `${fold(folderOf(track.path))}\0${track.album}`];
}

function refuseTooMuch(target: PlayerFacts, tracks: Track[]): void {
  const { space } = target;
  const budget = new SpaceBudget(target);
  const folders = new Set(tracks.map(({ path }) => folderOf(path))).size;
  const bytes = tracks.reduce(
    (sum, track) =>
      sum + inClusters(track.bytes, space) + entryBytesOf(track, track.origin?.source),
    2 * folders * space.clusterBytes,
  );
  const overBytes =
    budget.bytesOf({ ...noCost, bytes, folders, tracks: tracks.length }) - budget.left;
  if (tracks.length === 0 || overBytes <= 0) return;
  throw new CradleError('no-space', `There is ${formatBytes(overBytes)} too little room there.`, {
    remedy: 'Move fewer albums, or first move some the other way.',
  });
}
