import { BrowserWindow, nativeTheme, screen, type Rectangle } from 'electron';
import { join } from 'node:path';
import { channels, pageOrigin, type Events } from '../../shared/ipc.ts';
import { log } from './log.ts';
import type { Preferences } from './preferences.ts';

let current: BrowserWindow | undefined;

export function currentWindow(): BrowserWindow | undefined {
  return current?.isDestroyed() ? undefined : current;
}

export function send<Name extends keyof Events>(name: Name, payload: Events[Name]): void {
  const page = currentWindow()?.webContents;
  if (page && !page.isDestroyed()) page.send(channels.event, name, JSON.stringify(payload));
}

export function reveal(): void {
  const window = currentWindow();
  if (window?.isMinimized()) window.restore();
  window?.show();
}

export function createWindow(preferences: Preferences): BrowserWindow {
  const { bounds, maximized } = preferences.values;
  const window = new BrowserWindow({
    ...(bounds && isOnScreen(bounds) ? bounds : { width: 1160, height: 740 }),
    minWidth: 720,
    minHeight: 480,
    show: false,
    title: 'Cradle',
    icon: join(__dirname, '../resources/icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1c1b1b' : '#ffffff',
    webPreferences: {
      preload: join(__dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  current = window;
  window.once('ready-to-show', () => {
    if (maximized) window.maximize();
    window.show();
  });
  // The page holds nothing but view state, so loading it again loses nothing.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    log('Page gone', reason);
    if (reason === 'crashed' || reason === 'oom') window.reload();
  });
  window.loadURL(`${pageOrigin}/index.html`).catch((error: unknown) => log('Page failed', error));
  return window;
}

export function rememberWindow(preferences: Preferences): void {
  const window = currentWindow();
  if (!window) return;
  preferences.change({ bounds: window.getNormalBounds(), maximized: window.isMaximized() });
}

/** The display it was last on may be gone. */
function isOnScreen({ x, y, width }: Rectangle): boolean {
  const margin = 50;
  return screen
    .getAllDisplays()
    .some(
      ({ workArea: area }) =>
        x + width > area.x + margin &&
        x < area.x + area.width - margin &&
        y > area.y - margin &&
        y < area.y + area.height - margin,
    );
}
