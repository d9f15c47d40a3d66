import { app } from 'electron';
import { join } from 'node:path';
import { toFault } from '../../shared/errors.ts';
import { cradleHome } from '../engine/home.ts';
import { pathsIn } from './arguments.ts';
import { Desk } from './desk.ts';
import { jobHandlers } from './handlers/jobs.ts';
import { pageHandlers } from './handlers/page.ts';
import { playerHandlers } from './handlers/players.ts';
import { sessionHandlers } from './handlers/sessions.ts';
import { wrapHandlers } from './handlers/wrap.ts';
import { bindCalls } from './ipc.ts';
import { log } from './log.ts';
import { setMenu } from './menu.ts';
import { declareScheme, serveScheme } from './protocol.ts';
import { guardQuitting } from './quitting.ts';
import { confinePages } from './security.ts';
import { createWindow, reveal, send } from './window.ts';

async function start(): Promise<void> {
  const desk = new Desk();
  const open = (paths: string[]): void => {
    if (paths.length > 0) desk.open(paths).catch(report);
  };
  app.on('second-instance', (_event, argv, workingFolder) => {
    reveal();
    open(pathsIn(argv, workingFolder, __dirname));
  });
  app.on('open-file', openInBatches(open));
  app.on('browser-window-focus', () => desk.players.all.forEach((player) => player.refresh()));
  // Windows shows notifications only for the id that the installer registered.
  if (process.platform === 'win32') app.setAppUserModelId('app.cradle.Cradle');
  declareScheme();

  await app.whenReady();
  const { platform, arch, versions } = process;
  log('Started', { cradle: app.getVersion(), electron: versions.electron, platform, arch });
  confinePages();
  serveScheme(desk);
  bindCalls(
    {
      ...pageHandlers(desk),
      ...playerHandlers(desk),
      ...jobHandlers(desk),
      ...wrapHandlers(desk),
      ...sessionHandlers(desk),
    },
    desk.grants,
  );
  setMenu();
  guardQuitting(createWindow(desk.preferences), desk);
  desk.start();
  open(pathsIn(process.argv, process.cwd(), __dirname));
}

/** macOS tells of files dropped on the icon one by one; together they make one job. */
function openInBatches(
  open: (paths: string[]) => void,
): (event: Electron.Event, path: string) => void {
  const batch: string[] = [];
  return (event, path) => {
    event.preventDefault();
    if (batch.push(path) === 1) setTimeout(() => open(batch.splice(0)), 100);
  };
}

function report(error: unknown): void {
  log('Unexpected error', error);
  send('fault', toFault(error));
}

// The single-instance lock lives in this folder, so it is set first.
app.setPath('userData', join(cradleHome(), 'browser'));
if (app.requestSingleInstanceLock()) {
  process.on('uncaughtException', report).on('unhandledRejection', report);
  start().catch(report);
} else app.quit();
