// First, because Node fixes the size of its thread pool when it first reads a file.
import '../engine/catalogue/thread-pool.ts';
import { app } from 'electron';
import { mkdirSync } from 'node:fs';
import { release } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { toFault } from '../../shared/errors.ts';
import { cradleHome } from '../engine/home.ts';
import { AppState } from './app-state.ts';
import { binHandlers } from './handlers/bin.ts';
import { choiceHandlers } from './handlers/choice.ts';
import { jobHandlers } from './handlers/jobs.ts';
import { libraryHandlers } from './handlers/library.ts';
import { pageHandlers } from './handlers/page.ts';
import { pairHandlers } from './handlers/pair.ts';
import { playerHandlers } from './handlers/players.ts';
import { playsHandlers } from './handlers/plays.ts';
import { podcastHandlers } from './handlers/podcasts.ts';
import { sessionHandlers } from './handlers/sessions.ts';
import { wrapHandlers } from './handlers/wrap.ts';
import { bindCalls } from './ipc.ts';
import { log } from './log.ts';
import { installMenus } from './menu.ts';
import { listenForPaths } from './opening.ts';
import { declareScheme, serveScheme } from './protocol.ts';
import { guardQuitting } from './quitting.ts';
import { confinePages, stayOffline } from './security.ts';
import { createWindow, send } from './window.ts';

async function start(): Promise<void> {
  const state = new AppState();
  listenForPaths((paths) => void state.open(paths).catch(report));
  // Opened from a file on a player, Cradle would stand in that folder and block the eject.
  process.chdir(dirname(process.execPath));
  app.on('browser-window-focus', () => state.players.all.forEach((player) => player.refresh()));
  // Windows shows notifications only for the id that the installer registered.
  if (process.platform === 'win32') app.setAppUserModelId('app.cradle.Cradle');
  declareScheme();
  stayOffline();

  await app.whenReady();
  const system = `${process.platform} ${release()} ${process.arch}`;
  log('Started', { cradle: app.getVersion(), electron: process.versions.electron, system });
  confinePages();
  serveScheme(state);
  bindCalls(
    {
      ...pageHandlers(state),
      ...libraryHandlers(state),
      ...playerHandlers(state),
      ...jobHandlers(state),
      ...binHandlers(state),
      ...wrapHandlers(state),
      ...pairHandlers(state),
      ...playsHandlers(state),
      ...choiceHandlers(state),
      ...podcastHandlers(state),
      ...sessionHandlers(state),
    },
    state.grants,
  );
  const window = createWindow(state.preferences);
  installMenus(window);
  guardQuitting(window, state);
  state.start();
}

function report(error: unknown): void {
  log('Unexpected error', error);
  send('fault', toFault(error));
}

// Electron takes no relative path, and the working folder is about to change.
process.env.CRADLE_HOME &&= resolve(process.env.CRADLE_HOME);
// The single-instance lock lives in this folder, so it is set first.
const userData = join(cradleHome(), 'browser');
mkdirSync(userData, { recursive: true });
app.setPath('userData', userData);
if (app.requestSingleInstanceLock({ argv: process.argv })) {
  process.on('uncaughtException', report).on('unhandledRejection', report);
  start().catch(report);
} else app.quit();
