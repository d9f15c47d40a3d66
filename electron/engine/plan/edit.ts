import { applyListEdit } from '../../../shared/list-edits.ts';
import { listsOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { extensionOf, fold, folderOf } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import type { Edit, RequestOf } from '../../../shared/requests.ts';
import { noSuchTrack } from '../players/find-tracks.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { Draft, Rewrite } from '../types/job.ts';
import { refuseLists } from './list-editor.ts';
import { pathAfterUpdate, refuseCategory } from './place.ts';
import { reasonToRewrite } from './reasons.ts';
import { ratedByUser } from './stars.ts';
import { retagged, tagEditFields, undoOfTags } from './tag-edit.ts';

export function planEdit(
  { contents, rules, model, space, now }: PlayerFacts,
  { edits }: RequestOf<'edit'>,
): Draft {
  const { capabilities } = model;
  const tracks = new Map(contents.tracks.map((track) => [track.id, track]));
  const oldLists = listsOf(contents, capabilities);
  let lists = oldLists;
  const placer = once(() => rules.placer());

  function moved(track: Track, folder: string): Track {
    const { path } = placer()({ ...track, format: { extension: extensionOf(track.path) }, folder });
    return fold(folderOf(path)) === fold(folderOf(track.path)) ? track : { ...track, path };
  }

  /** A category is a place on the player, so a new one moves the file. */
  function refiled(from: Track, track: Track): Track {
    if (track.category === from.category) return track;
    refuseCategory(model, track.category);
    return {
      ...track,
      path: pathAfterUpdate(
        from,
        { ...track, format: { extension: extensionOf(track.path) } },
        placer(),
      ),
    };
  }

  for (const edit of edits) {
    const chosen = [...new Set('tracks' in edit ? edit.tracks : [])].map((id) => {
      const track = tracks.get(id);
      if (!track) throw noSuchTrack(id);
      return track;
    });
    const change = (edited: (track: Track) => Track): void => {
      for (const track of chosen) tracks.set(track.id, edited(track));
    };
    if (edit.kind === 'rate') change((track) => ratedByUser(track, edit.rating, now));
    else if (edit.kind === 'tag') change((track) => refiled(track, retagged(track, edit)));
    else if (edit.kind === 'move' && capabilities.layout === 'directories') {
      change((track) => moved(track, edit.folder));
    } else {
      refuseLists(model);
      lists = applyListEdit(lists, edit);
    }
  }

  const writes: Rewrite[] = [];
  const undo: Edit[] = lists === oldLists ? [] : [{ kind: 'arrange', lists: oldLists }];
  for (const from of contents.tracks) {
    const track = tracks.get(from.id) ?? from;
    const fields = tagEditFields.filter((field) => track[field] !== from[field]);
    if (track.path !== from.path || (capabilities.tagsInFiles && fields.length > 0)) {
      writes.push({ action: 'rewrite', track, from, reason: reasonToRewrite(from, track) });
    }
    if (fields.length > 0) undo.push(undoOfTags(from, fields));
    if (track.rating !== from.rating)
      undo.push({ kind: 'rate', tracks: [from.id], rating: from.rating });
  }
  const movesFiles = writes.some(
    ({ track, from }) => track.path !== from.path && track.category === from.category,
  );
  return {
    effects: {
      writes,
      deletesAsItGoes: writes.reduce((sum, { from }) => sum + from.bytes, 0) > space.freeBytes / 2,
    },
    state: { tracks: [...tracks.values()], lists },
    undo: movesFiles ? undefined : { kind: 'edit', edits: undo },
  };
}
