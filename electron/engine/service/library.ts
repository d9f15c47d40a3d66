import { CradleError } from '../../../shared/errors.ts';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import { OpenLibrary } from '../catalogue/open-library.ts';
import type { ServiceTask } from './messages.ts';
import { ShownLibrary } from './shown-library.ts';

let current: { files: OpenLibrary; shown: ShownLibrary } | undefined;

/** The library as the window shows it now. */
export function shownLibrary(): ShownLibrary | undefined {
  return current?.shown;
}

/** Reads the library and then reports each change to it, until the task is cancelled. */
export async function followLibrary(folder: string, task: ServiceTask): Promise<void> {
  const shown = new ShownLibrary();
  const files = new OpenLibrary(folder, {
    onCatalogue(catalogue, freshness) {
      task.onNews?.({ update: shown.updateTo(catalogue) });
      if (freshness === 'read') task.onNews?.({ isRead: true });
    },
    onFault: (fault) => task.onNews?.({ fault }),
  });
  const followed = (current = { files, shown });
  try {
    await files.follow(task);
  } finally {
    if (current === followed) current = undefined;
  }
}

export async function editLibrary(edits: LibraryEdit[]): Promise<void> {
  if (!current) throw new CradleError('not-found', 'No music library is open.');
  await current.files.edit(edits);
}
