// How the window, its notifications and the command speak of a job.

import type { JobKind, JobResult } from './ipc.ts';
import type { Change, Progress } from './jobs.ts';
import type { PlayerView } from './model.ts';
import { cutText } from './names.ts';
import type { Edit, Request } from './requests.ts';
import { countOf } from './units.ts';

export const jobWords: Record<JobKind, { doing: string; done: string }> = {
  add: { doing: 'Adding music', done: 'Nothing new to add' },
  copy: { doing: 'Copying music', done: 'Nothing new to copy' },
  sync: { doing: 'Syncing', done: 'Synced' },
  remove: { doing: 'Deleting', done: 'Deleted' },
  'restore-tracks': { doing: 'Restoring from the bin', done: 'Restored' },
  adopt: { doing: 'Adopting', done: 'Adopted' },
  'merge-duplicates': { doing: 'Removing extra copies', done: 'No track is there twice' },
  'move-across': { doing: 'Moving albums', done: 'They are there already' },
  edit: { doing: 'Saving changes', done: 'Saved' },
  export: { doing: 'Exporting', done: 'Nothing to export' },
  'export-list': { doing: 'Exporting', done: 'Exported' },
  configure: { doing: 'Saving settings', done: 'Settings saved' },
  settle: { doing: 'Tidying up', done: 'Tidied up' },
  repair: { doing: 'Checking', done: 'Repaired' },
  restore: { doing: 'Restoring', done: 'Restored' },
  wrap: { doing: 'Wrapping', done: 'Wrapped' },
  unwrap: { doing: 'Unwrapping', done: 'Unwrapped' },
  'check-wrap': { doing: 'Checking the wrapped file', done: 'Checked' },
  'export-session': { doing: 'Exporting the session', done: 'Exported' },
  'find-audio': { doing: 'Searching for audio', done: 'Searched' },
};

export const pastTense: Record<Change['action'], string> = {
  add: 'added',
  update: 'updated',
  rewrite: 'changed',
  remove: 'removed',
  export: 'exported',
};

/** Such as "12 tracks added", for each action among `changes`. */
export function tallyOf(changes: Change[]): string[] {
  return Object.entries(pastTense).flatMap(([action, verb]) => {
    const count = changes.filter((change) => change.action === action).length;
    return count > 0 ? `${countOf(count, 'track')} ${verb}` : [];
  });
}

/** Such as "12 tracks added, 1 skipped". */
export function headlineOf({ kind, outcome }: JobResult): string {
  const { status, changes, present, skipped } = outcome;
  const parts = tallyOf(changes);
  if ((kind === 'add' || kind === 'copy') && present.length > 0)
    parts.push(`${present.length} already there`);
  // A sync has also carried stars and playlists, which no tally of tracks shows.
  if (kind === 'sync' && status === 'done' && parts.length === 0) parts.push(jobWords.sync.done);
  if (skipped.length > 0) parts.push(`${skipped.length} skipped`);
  const tally = parts.join(', ');
  if (status === 'done') return tally || jobWords[kind].done;
  const ending = status === 'cancelled' ? 'was cancelled' : 'stopped';
  return `${jobWords[kind].doing} ${ending}${tally && `: ${tally}`}`;
}

/** From 0 to 1, or undefined while the amount of work is unknown. */
export function fractionOf(progress?: Progress): number | undefined {
  if (progress?.bytesTotal) return Math.min(1, progress.bytesDone / progress.bytesTotal);
  return progress?.total ? Math.min(1, progress.done / progress.total) : undefined;
}

const maxNameLength = 40;

function quoted(name: string): string {
  const start = cutText(name, maxNameLength);
  return `“${start}${start === name ? '' : '…'}”`;
}

/** A job as a menu names it, such as `Rate “Help!”` or `Delete 12 Tracks`. */
export function labelOf(request: Request, view?: PlayerView): string {
  const named = (ids: string[]): string => {
    const only = ids.length === 1 && view?.contents.tracks.find(({ id }) => id === ids[0]);
    return only ? quoted(only.title) : countOf(ids.length, 'Track');
  };
  switch (request.kind) {
    case 'edit':
      return request.edits[0] ? labelOfEdit(request.edits[0], named) : 'Edit';
    case 'remove':
      return `Delete ${request.list ? quoted(request.list) : named(request.tracks)}`;
    case 'add': {
      const [only, another] = request.paths;
      if (only === undefined) return 'Add Music from the Library';
      const name = only.split(/[\\/]/).findLast(Boolean) ?? only;
      return `Add ${another ? countOf(request.paths.length, 'Item') : quoted(name)}`;
    }
    case 'export':
      return `Export ${request.tracks ? named(request.tracks) : 'All Tracks'}`;
    case 'export-list':
      return `Export ${quoted(request.list)}`;
    default:
      return jobWords[request.kind].doing;
  }
}

function labelOfEdit(edit: Edit, named: (ids: string[]) => string): string {
  switch (edit.kind) {
    case 'create-list':
      return `Create ${quoted(edit.name)}`;
    case 'rename-list':
      return `Rename ${quoted(edit.list)}`;
    case 'delete-list':
      return `Delete ${quoted(edit.list)}`;
    case 'move-list':
      return `Move ${quoted(edit.list)}`;
    case 'insert':
      return `Add to ${quoted(edit.list)}`;
    case 'take-out':
      return `Remove from ${quoted(edit.list)}`;
    case 'reorder':
      return `Reorder ${quoted(edit.list)}`;
    case 'move':
      return `Move ${named(edit.tracks)}`;
    case 'tag':
      return `Edit ${named(edit.tracks)}`;
    case 'rate':
      return `Rate ${named(edit.tracks)}`;
    default:
      return 'Edit';
  }
}
