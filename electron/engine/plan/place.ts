// Gives each track that is to be written its id and its path.

import { CradleError } from '../../../shared/errors.ts';
import type { Track } from '../../../shared/model.ts';
import { extensionOf, fold, folderOf } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import type { Model } from '../../../shared/player-models.ts';
import { pickTags, type Category } from '../../../shared/tags.ts';
import { audioExtensions } from '../audio/extensions.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { NewTrack, Placement } from '../players/player.ts';
import type { Transfer } from '../types/job.ts';
import type { Comparison } from '../types/match.ts';
import type { ScheduledNeed } from './allocator.ts';
import { extrasOf } from './extras.ts';
import type { Need, TransferOptions } from './needs.ts';
import { originFor } from './origins.ts';
import { agreedWithLibrary, starsFor } from './stars.ts';

type Placer = (track: NewTrack) => Placement;

const mp3: NewTrack['format'] = { codec: 'mp3', container: 'mpeg' };

/** Returns a function that makes a transfer. It throws a `limit` error when no place is left. */
export function transferMaker(
  facts: PlayerFacts,
  comparison: Comparison,
  options: TransferOptions,
): (fitted: ScheduledNeed) => Transfer {
  const { rules, model, now } = facts;
  const placer = once(() => rules.placer());

  function pathOfUpdate(from: Track, to: NewTrack): string {
    if (model.capabilities.layout === 'directories') return pathAfterUpdate(from, to, placer());
    // A name that means nothing stays, unless its extension would no longer be true.
    if (!audioExtensions.has(extensionOf(from.path))) return from.path;
    const { path } = placer()(to);
    return extensionOf(path) === extensionOf(from.path) ? from.path : path;
  }

  return ({ need, volume, ...room }) => {
    const { source, from, bitrate, bytes, wanted, reason } = need;
    const format = bitrate ? mp3 : source.format;
    const category = categoryOf(need, options, model.capabilities.categories);
    const tags = need.tags ?? pickTags(source.tags);
    const formerPath = options.formerPaths?.get(source.id);
    const arriving = {
      format,
      category,
      folder: options.folder,
      formerPath,
      volume,
      untitled: source.untitled,
      ...tags,
    };
    const { id, path } = from
      ? { id: from.id, path: pathOfUpdate(from, arriving) }
      : placer()(arriving);
    const agreedRating = from?.origin?.agreedRating;
    const origin = { ...originFor(need, comparison, now), agreedRating };
    const written = {
      id,
      path,
      ...(volume && { volume }),
      ...tags,
      ...starsFor(source, from),
      bytes,
      durationMs: source.durationMs,
      category,
      playCount: from?.playCount ?? (model.capabilities.countsPlays ? 0 : undefined),
      heard: from?.heard,
      origin,
    };
    const track = {
      ...written,
      origin: (comparison.libraries.length > 0 && agreedWithLibrary(written).origin) || origin,
    };
    const action = from ? 'update' : 'add';
    return {
      action,
      track,
      source,
      bitrate,
      from,
      level: need.level,
      extras: extrasOf(source, wanted.album),
      isFill: wanted.isFill,
      reason,
      replacesOnlyCopy: comparison.matches.get(source.id)?.verdict === 'replaced' || undefined,
      ...room,
    };
  };
}

function categoryOf({ source, from }: Need, options: TransferOptions, known: Category[]): Category {
  // A category that the user gave it stays until its genre, or the mark on its folder, changes.
  const { genre, spokenWord } = source.tags;
  const kept = from?.genre === genre && from.spokenWord === spokenWord ? from.category : undefined;
  const tagged = source.category === 'music' ? undefined : source.category;
  return [options.category, tagged, kept].find((one) => one && known.includes(one)) ?? 'music';
}

/** A copy moves with its corrected tags, but stays in a folder that the user chose for it. */
export function pathAfterUpdate(from: Track, to: NewTrack, placer: Placer): string {
  const byOldTags = placer({ ...from, format: to.format }).path;
  const isFiledByTags = fold(folderOf(byOldTags)) === fold(folderOf(from.path));
  const keepsFolder = !isFiledByTags && from.category === to.category;
  const byNewTags = placer({ ...to, folder: undefined }).path;
  const isNamedAlike =
    from.category === to.category && unnumbered(byNewTags) === unnumbered(byOldTags);
  if (isNamedAlike && extensionOf(byNewTags) === extensionOf(from.path)) return from.path;
  return keepsFolder ? placer({ ...to, folder: folderOf(from.path) || '/' }).path : byNewTags;
}

/** Without the number that keeps it apart from a file of the same name. */
function unnumbered(path: string): string {
  return fold(path).replace(/ \(\d+\)(?=\.\w+$)/, '');
}

export function refuseCategory({ name, capabilities }: Model, category: Category): void {
  if (capabilities.categories.includes(category)) return;
  throw new CradleError('invalid', `The ${name} has no place for ${category}s.`);
}
