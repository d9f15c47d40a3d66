import type { Request } from '../../../shared/requests.ts';
import type { AppState } from '../app-state.ts';
import { notGranted } from '../grants.ts';
import type { Handlers } from '../ipc.ts';

type Names = 'submit' | 'answer' | 'cancel' | 'undo' | 'redo' | 'resume';

export function jobHandlers(state: AppState): Handlers<Names> {
  const { jobs, players } = state;
  return {
    submit({ player, job, request }) {
      const connected = players.at(player);
      connected.submit(withCheckedPaths(state, request, connected.entry.strays), job);
    },
    answer: ({ job, agreed }) => jobs.answer(job, agreed),
    cancel: ({ job }) => jobs.cancel(job),
    undo: ({ player }) => players.at(player).undoOrRedo('undo'),
    redo: ({ player }) => players.at(player).undoOrRedo('redo'),
    resume: ({ player, agreed }) => players.at(player).resume(agreed),
  };
}

/** Throws unless each path on the computer came from the user or from one of main's own lists. */
function withCheckedPaths(
  { grants, library }: AppState,
  request: Request,
  strays: string[],
): Request {
  switch (request.kind) {
    case 'add': {
      const inLibrary = library.resolve(request.paths);
      const offered = new Set(strays);
      const paths = request.paths.map(
        (path, index) =>
          inLibrary[index] ?? (offered.has(path) ? path : grants.require('read', path)),
      );
      return { ...request, paths };
    }
    case 'sync':
      if (request.library !== library.folder) throw notGranted(request.library);
      return request;
    case 'export':
    case 'export-list':
      grants.require('export', request.folder);
      return request;
    case 'remove':
    case 'edit':
    case 'configure':
    case 'settle':
    case 'repair':
    case 'restore':
      return request;
  }
}
