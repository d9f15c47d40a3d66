// The user's edits of lists, stars and tags, and the edits that take them back.

import { tracksOf } from '../../../shared/edits.ts';
import { CradleError } from '../../../shared/errors.ts';
import { applyListEdit } from '../../../shared/list-edits.ts';
import { listsOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { extensionOf, fold, folderOf } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import { volumeOf } from '../../../shared/pair.ts';
import type { Edit, RequestOf } from '../../../shared/requests.ts';
import { pickTags } from '../../../shared/tags.ts';
import type { PlayerFacts } from '../players/facts.ts';
import { noSuchTrack } from '../players/find-tracks.ts';
import type { NewTrack } from '../players/player.ts';
import { cardIsOut } from '../storage/paired-volume.ts';
import type { Draft, Rewrite } from '../types/job.ts';
import { refuseLists } from './list-editor.ts';
import { pathAfterUpdate, refuseCategory } from './place.ts';
import { reasonToRewrite } from './reasons.ts';
import { ratedByUser } from './stars.ts';

type EditOf<Kind extends Edit['kind']> = Extract<Edit, { kind: Kind }>;

const editedFields = [
  ...(['title', 'artist', 'album', 'albumArtist', 'genre'] as const),
  ...(['year', 'trackNumber', 'discNumber'] as const),
];

/** What says more about a field, and would contradict a new value of it. */
const details = {
  title: 'titleSort',
  artist: 'artistSort',
  album: 'albumSort',
  albumArtist: 'albumArtistSort',
  year: 'date',
  trackNumber: 'side',
} as const;

const undoneFields = [...editedFields, ...Object.values(details)];

/**
 * `before` are the player's tracks, with what their files say where they are to be retagged. A
 * player's index has no sort names and no full date, and Undo cannot put back what it never knew.
 */
export function planEdit(
  { contents, rules, model, space, volumes, now }: PlayerFacts,
  { edits }: RequestOf<'edit'>,
  before = contents.tracks,
): Draft {
  const { capabilities } = model;
  const hasDirectories = capabilities.layout === 'directories';
  const tracks = new Map(before.map((track) => [track.id, track]));
  const oldLists = listsOf(contents, capabilities);
  let lists = oldLists;
  const placer = once(() => rules.placer());

  function moved(track: Track, folder: string): Track {
    const { path } = placer()({ ...asFile(track), folder });
    return fold(folderOf(path)) === fold(folderOf(track.path)) ? track : at(track, path);
  }

  /** Where a category is a folder, a new one moves the file. */
  function refiled(track: Track, category = track.category, from: Track): Track {
    if (category === track.category) return track;
    refuseCategory(model, category);
    const next = { ...track, category };
    return hasDirectories ? { ...next, path: pathAfterUpdate(from, asFile(next), placer()) } : next;
  }

  function putBack(track: Track, { tags, category, path }: EditOf<'put-back'>): Track {
    const old = undoneFields.map((field) => [field, tags[field]] as const);
    const next = { ...track, ...Object.fromEntries(old), category };
    if (!hasDirectories || path === track.path) return next;
    const place = { folder: folderOf(path) || '/', formerPath: path, volume: volumeOf(path) };
    return at(next, placer()({ ...asFile(next), ...place }).path);
  }

  for (const edit of edits) {
    const chosen = [...new Set(tracksOf(edit))].map((id) => {
      const track = tracks.get(id);
      if (!track) throw noSuchTrack(id);
      return track;
    });
    const change = (edited: (track: Track) => Track): void => {
      for (const track of chosen) tracks.set(track.id, edited(track));
    };
    if (edit.kind === 'rate') change((track) => ratedByUser(track, edit.rating, now));
    else if (edit.kind === 'put-back') change((track) => putBack(track, edit));
    else if (edit.kind === 'tag') {
      change((track) => refiled(retagged(track, edit), edit.category, track));
    } else if (edit.kind === 'move' && capabilities.lists !== 'folders') {
      if (!hasDirectories) throw new CradleError('invalid', `The ${model.name} has no folders.`);
      change((track) => moved(track, edit.folder));
    } else {
      refuseLists(model);
      lists = applyListEdit(lists, edit);
    }
  }

  const writes: Rewrite[] = [];
  const undo: Edit[] = lists === oldLists ? [] : [{ kind: 'arrange', lists: oldLists }];
  for (const from of before) {
    const { id, path, category, rating } = from;
    const track = tracks.get(id) ?? from;
    const isRetagged = undoneFields.some((field) => track[field] !== from[field]);
    if (track.path !== path || (capabilities.tagsInFiles && isRetagged)) {
      if (from.isAway) throw cardIsOut(from.title);
      writes.push({ action: 'rewrite', track, from, reason: reasonToRewrite(from, track) });
    }
    if (isRetagged || track.path !== path || track.category !== category) {
      undo.push({ kind: 'put-back', track: id, tags: pickTags(from), category, path });
    }
    if (track.rating !== rating) undo.push({ kind: 'rate', tracks: [id], rating });
  }
  const freeBytes = Math.min(
    ...[space, ...Object.values(volumes ?? {})].flatMap((one) => one?.freeBytes ?? []),
  );
  return {
    effects: {
      writes,
      deletesAsItGoes: writes.reduce((sum, { from }) => sum + from.bytes, 0) > freeBytes / 2,
    },
    state: { tracks: [...tracks.values()], lists },
    undo: undo.length > 0 ? { kind: 'edit', edits: undo } : undefined,
  };
}

function retagged(track: Track, edit: EditOf<'tag'>): Track {
  const clean = (value: string | number): string | number =>
    typeof value === 'string' ? value.replace(/\p{Cc}+/gu, ' ').trim() : value;
  const changes = editedFields
    .map((field) => [field, clean(edit[field] ?? track[field])] as const)
    .filter(([field, value]) => edit[field] !== undefined && value !== track[field])
    .filter(([field, value]) => field !== 'title' || value !== '');
  const changed = new Set<string>(changes.map(([field]) => field));
  const outdated = Object.entries(details).filter(([field]) => changed.has(field));
  return {
    ...track,
    ...Object.fromEntries(outdated.map(([, detail]) => [detail, undefined])),
    ...Object.fromEntries(changes),
  };
}

function at(track: Track, path: string): Track {
  return { ...track, path, ...(track.volume && { volume: volumeOf(path) }) };
}

function asFile(track: Track): NewTrack {
  return { ...track, format: { extension: extensionOf(track.path) } };
}
