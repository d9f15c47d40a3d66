import { dialog, type OpenDialogOptions, type SaveDialogOptions } from 'electron';
import { CradleError } from '../../shared/errors.ts';
import { currentWindow } from './window.ts';

function parent(): Electron.BrowserWindow {
  const window = currentWindow();
  if (!window) throw new CradleError('cancelled', 'The window has closed.');
  return window;
}

/** Empty when the user cancels. */
export async function choosePaths(options: OpenDialogOptions): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(parent(), options);
  return canceled ? [] : filePaths;
}

export async function chooseFolder(
  title: string,
  buttonLabel: string,
): Promise<string | undefined> {
  const properties = ['openDirectory', 'createDirectory'] as const;
  return (
    await choosePaths({ title, message: title, buttonLabel, properties: [...properties] })
  )[0];
}

export async function chooseNewFile(options: SaveDialogOptions): Promise<string | undefined> {
  const { canceled, filePath } = await dialog.showSaveDialog(parent(), {
    properties: ['createDirectory', 'showOverwriteConfirmation'],
    ...options,
  });
  return canceled ? undefined : filePath;
}

/** Asks whether to stop a job in order to quit or eject. */
export async function confirmStop(action: 'Quit' | 'Eject'): Promise<boolean> {
  const { response } = await dialog.showMessageBox(parent(), {
    type: 'warning',
    message: `${action} while Cradle is still working?`,
    detail: 'The job stops safely first. Tracks that have arrived stay; the rest are not copied.',
    buttons: ['Keep Working', `Stop and ${action}`],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  return response === 1;
}
