// Puts tracks of the bin on a player, with their stars, plays and places in lists.

import { bitrates } from '../../../shared/audio-format.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import type { BinEntry } from '../bin/bin.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { Draft, Transfer, Write } from '../types/job.ts';
import type { Comparison } from '../types/match.ts';
import type { Wanted } from '../types/wanted.ts';
import { bringByHand, withChanged } from './add.ts';
import { ListEditor } from './list-editor.ts';

/** `binned` goes by id in the catalogue. */
export function planRestoreTracks(
  facts: PlayerFacts,
  found: Comparison,
  wanted: Wanted,
  binned: Map<string, BinEntry>,
  { isUndo }: RequestOf<'restore-tracks'>,
): Draft {
  const { model, state } = facts;
  const isFromHere = ({ record }: BinEntry): boolean => record?.player.identity === state?.identity;
  // A track that is on the player again is newer than its copy in the bin.
  const matches = new Map(
    [...found.matches].map(([id, match]) => [
      id,
      match.change === 'tags' ? { ...match, change: undefined } : match,
    ]),
  );
  const formerPaths = new Map(
    [...binned].flatMap(([id, one]) =>
      one.record && isFromHere(one) ? [[id, one.record.track.path] as const] : [],
    ),
  );
  // A file in the bin has been shrunk already, if it was to be.
  const hasSources = [...binned.values()].some(({ file }) => !file);
  const rates = [...binned.values()].flatMap(({ record }) =>
    record?.track.origin?.converted ? record.track.origin.bitrate : [],
  );
  const bitrate =
    hasSources && rates.length === binned.size ? Math.max(...new Set(rates)) : undefined;
  const { transfers, faults } = bringByHand(facts, { ...found, matches }, wanted, {
    formerPaths,
    bitrate: bitrates.find((rate) => rate === bitrate),
    level: [...binned.values()].some(({ file }) => file) ? undefined : state?.settings.level,
  });

  const restored = new Map<string, string>();
  const writes = transfers.effects.writes.map((write): Write => {
    const one = write.action === 'rewrite' ? undefined : binned.get(write.source.id);
    if (!one || write.action === 'rewrite') return write;
    const isWhole = isFromHere(one) && (!write.bitrate || !one.file);
    // On another player, or converted, it may have lost what only the bin's file still holds.
    if (isWhole) restored.set(write.track.id, one.id);
    const isVerbatim =
      isWhole && one.file !== undefined && model.capabilities.layout === 'directories';
    return {
      ...write,
      track: asItWas(write, one, Boolean(isUndo) && isFromHere(one)),
      isVerbatim,
      reason: 'It comes back from the bin.',
    };
  });

  const editor = new ListEditor(facts);
  const places = wanted.albums
    .flatMap(({ tracks }) => tracks)
    .flatMap((source) => {
      const id = transfers.idOf(source);
      const lists =
        model.capabilities.lists === 'none' ? [] : (binned.get(source.id)?.record?.lists ?? []);
      return id
        ? lists
            .filter(({ name }) => !editor.find(name)?.tracks.includes(id))
            .map((place) => ({ ...place, id }))
        : [];
    });
  const untouched = state?.syncedLists.filter(
    ({ name, tracks }) => editor.find(name)?.tracks.join() === tracks.join(),
  );
  for (const { name, id, at } of places.sort((a, b) => a.at - b.at)) editor.putBack(name, id, at);
  // A list that a sync made has not been edited by getting its own track back.
  const syncedLists = state?.syncedLists.map((list) =>
    isUndo && untouched?.includes(list)
      ? { ...list, tracks: editor.find(list.name)?.tracks ?? list.tracks }
      : list,
  );
  const ids = writes.map(({ track }) => track.id);
  return {
    effects: { ...transfers.effects, writes, restored },
    state: {
      tracks: withChanged(
        facts.contents.tracks,
        writes.map(({ track }) => track),
      ),
      lists: editor.lists,
      remember: syncedLists && { syncedLists },
    },
    preview: {
      ...transfers.preview,
      skipped: [...wanted.skipped, ...faults, ...transfers.preview.skipped],
    },
    undo: ids.length > 0 ? { kind: 'remove', tracks: ids } : undefined,
  };
}

/** It keeps what it knew of its source, so that its library knows it again. */
function asItWas(
  { track, bitrate }: Transfer,
  { record, file }: BinEntry,
  isUndo: boolean,
): Transfer['track'] {
  if (!record) return { ...track, origin: { ...track.origin, foreign: true } };
  const { rating, rated, playCount, heard, origin: old } = record.track;
  const foreign = file && !bitrate ? (old?.foreign ?? !old) || undefined : undefined;
  const claims =
    isUndo && old
      ? { byHand: old.byHand, libraries: old.libraries }
      : { byHand: true, libraries: undefined };
  const converted = track.origin.converted ?? (file ? old?.converted : undefined);
  const origin = {
    ...track.origin,
    ...old,
    ...claims,
    foreign,
    converted,
    level: file ? old?.level : undefined,
  };
  return { ...track, rating, rated, playCount, heard, origin };
}
