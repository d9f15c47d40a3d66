import { app, Menu, shell, type MenuItemConstructorOptions as Item } from 'electron';
import type { Command, Direction } from '../../shared/ipc.ts';
import type { Model } from '../../shared/player-models.ts';
import { logFile } from './log.ts';
import { iconFile } from './resources.ts';
import { send } from './window.ts';

const isMac = process.platform === 'darwin';
const separator: Item = { type: 'separator' };

function item(command: Command, label: string, accelerator?: string): Item {
  return { id: command, label, accelerator, click: () => send('command', command) };
}

/** Sets up the menu bar, its About box, and the menu of the page's text fields. */
export function installMenus(window: Electron.BrowserWindow): void {
  // On Linux the About box shows nothing that is not named here.
  app.setAboutPanelOptions({
    applicationName: app.name,
    applicationVersion: app.getVersion(),
    copyright: 'Copyright © the Cradle contributors',
    iconPath: iconFile,
  });
  window.webContents.on('context-menu', (_event, { isEditable }) => {
    if (isEditable) Menu.buildFromTemplate(textItems()).popup({ window });
  });
  setMenuBar();
}

/** `model` is that of the player in view; without one, the items that need a player are off. */
export function setMenuBar(model?: Model, steps: Partial<Record<Direction, string>> = {}): void {
  // In a menu, one ampersand marks the next letter as a shortcut.
  const named = (verb: string, step = ''): string => `${verb} ${step.replaceAll('&', '&&')}`.trim();
  const forPlayer = (entry: Item): Item => ({ ...entry, enabled: model !== undefined });
  const list = model?.capabilities.lists === 'folders' ? 'Folder' : 'Playlist';
  const file: Item[] = [
    forPlayer(item('add-files', 'Add Files…', 'CmdOrCtrl+O')),
    forPlayer(item('add-folder', 'Add Folder…', 'CmdOrCtrl+Shift+O')),
    {
      ...item('new-list', `New ${list}…`, 'CmdOrCtrl+N'),
      enabled: model !== undefined && model.capabilities.lists !== 'none',
    },
    separator,
    item('choose-library', 'Choose Music Library…', 'CmdOrCtrl+L'),
    item('read-library', 'Read Library Again'),
    separator,
    item('open-session', 'Open Pro Tools Session…', 'CmdOrCtrl+P'),
    item('demo-session', 'Try a Demo Session'),
    separator,
    {
      label: 'Mp3Wrap',
      submenu: [
        item('wrap', 'Wrap MP3s into One File…'),
        item('append', 'Append to a Wrapped File…'),
        item('unwrap', 'List, Check or Unwrap…'),
      ],
    },
    separator,
    { role: isMac ? 'close' : 'quit' },
  ];
  // Undo and Redo are never off: a text field has steps of its own.
  const edit: Item[] = [
    item('undo', named('Undo', steps.undo), 'CmdOrCtrl+Z'),
    item(
      'redo',
      named('Redo', steps.redo),
      process.platform === 'win32' ? 'Ctrl+Y' : 'CmdOrCtrl+Shift+Z',
    ),
    separator,
    ...textItems(),
    separator,
    item('find', 'Find', 'CmdOrCtrl+F'),
    item('get-info', 'Get Info', 'CmdOrCtrl+I'),
  ];
  const player: Item[] = [
    ...[
      item('sync', 'Choose Music to Sync', 'CmdOrCtrl+S'),
      item('compare', 'Compare with Library'),
      item('export', 'Export All Tracks…', 'CmdOrCtrl+Shift+E'),
      item('settings', 'Player Settings…', 'CmdOrCtrl+,'),
      separator,
      item('check', 'Check and Repair…'),
      item('restore', 'Restore an Earlier Index…'),
      item('report', 'Save a Report…'),
      separator,
      item('eject', 'Eject', 'CmdOrCtrl+E'),
    ].map(forPlayer),
    separator,
    item('open-folder', 'Open a Folder as a Player…'),
    item('set-up', 'Set Up a Blank Player…'),
    item('demo', 'Try a Demo Player…'),
  ];
  const view: Item[] = [
    ...roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'),
    // The role's own shortcut is Plus, which takes Shift on many keyboards.
    { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
    ...(app.isPackaged ? [] : roles('toggleDevTools')),
  ];
  const help: Item[] = [
    item('shortcuts', 'Keyboard Shortcuts', 'CmdOrCtrl+/'),
    { id: 'log', label: 'Show the Log', click: () => shell.showItemInFolder(logFile()) },
    ...(isMac ? [] : roles('about')),
  ];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? roles('appMenu') : []),
      { label: '&File', submenu: file },
      { label: '&Edit', submenu: edit },
      { label: '&Player', submenu: player },
      { label: '&View', submenu: view },
      ...(isMac ? roles('windowMenu') : []),
      { label: '&Help', role: 'help', submenu: help },
    ]),
  );
}

function textItems(): Item[] {
  return roles('cut', 'copy', 'paste', 'selectAll');
}

function roles(...names: Item['role'][]): Item[] {
  return names.map((role) => ({ role }));
}
