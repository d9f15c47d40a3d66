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
      connected.jobs.submit(withCheckedPaths(state, request, connected.entry.strays), job);
    },
    answer: ({ job, agreed }) => jobs.answer(job, agreed),
    cancel: ({ job }) => jobs.cancel(job),
    undo: ({ player, step }) => players.at(player).jobs.undoOrRedo(step, 'undo'),
    redo: ({ player, step }) => players.at(player).jobs.undoOrRedo(step, 'redo'),
    resume: ({ player, agreed }) => players.at(player).jobs.resume(agreed),
  };
}

/** Throws unless each path on the computer came from the user or from one of main's own lists. */
function withCheckedPaths(state: AppState, request: Request, strays: string[]): Request {
  const { grants, library, players } = state;
  /** The page names the library by its first folder, and has no say in the others. */
  function moreFoldersOf(folder: string): string[] | undefined {
    if (folder !== library.folder) throw notGranted(folder);
    return library.folders.length > 1 ? library.folders.slice(1) : undefined;
  }

  switch (request.kind) {
    case 'add': {
      const offered = new Set(strays);
      for (const path of request.paths) if (!offered.has(path)) grants.require('read', path);
      if (!request.library) return request;
      const moreFolders = moreFoldersOf(request.library.folder);
      return { ...request, library: { ...request.library, moreFolders } };
    }
    case 'copy':
      players.at(request.from);
      return request;
    case 'sync':
    case 'adopt':
      return { ...request, moreFolders: moreFoldersOf(request.library) };
    case 'export':
      grants.require('export', request.folder);
      for (const path of request.notIn ?? []) {
        if (!library.folders.includes(path)) throw notGranted(path);
      }
      return request;
    case 'export-list':
      grants.require('export', request.folder);
      return request;
    case 'remove':
    case 'restore-tracks':
    case 'merge-duplicates':
    case 'move-across':
    case 'edit':
    case 'configure':
    case 'settle':
    case 'repair':
    case 'restore':
      return request;
  }
}
