import type { Command, PlayerCommand } from '../../shared/ipc.ts';
import { call } from '../bridge.ts';
import { isStranger } from '../meeting/store.ts';
import { openFolder, runOnPlayer } from '../players/actions.tsx';
import { DemoDialog } from '../players/DemoDialog.tsx';
import { connectedPlayers, viewOf, type ListedPlayer } from '../players/store.ts';
import { openSession } from '../session/actions.ts';
import { showInfoInView } from '../tracks/in-view.ts';
import { showDialog } from '../ui/Dialog.tsx';
import { attempt, tell } from '../ui/toasts.ts';
import { showWrapped } from '../wrap/WrapDialog.tsx';
import { undoOrRedo } from './history.ts';
import { allTracks, goTo, playerAt, usePlace } from './place.ts';
import { ShortcutsDialog } from './ShortcutsDialog.tsx';

const commands: Record<Exclude<Command, PlayerCommand>, () => unknown> = {
  'open-folder': openFolder,
  async 'set-up'() {
    const player = await openFolder();
    if (player) tell('That folder is a player already.', player);
  },
  demo: () => showDialog(<DemoDialog />),
  async 'choose-library'() {
    const path = await call('chooseLibrary', {});
    if (!path) return;
    // Whoever chooses a library with a new player in view wants to see how the two compare.
    const player = playerInView()?.path;
    const isMeeting = usePlace.getState().place.area === 'meeting';
    if (player && (isMeeting || isStranger(viewOf(player))))
      goTo({ area: 'meeting', path: player });
    else goTo({ area: 'library', path, part: allTracks });
  },
  'read-library': () => call('readLibraryAgain', {}),
  async 'open-session'() {
    const path = await call('chooseSession', {});
    if (path) openSession(path);
  },
  'demo-session': async () => openSession(await call('makeDemoSession', {})),
  wrap: () => call('wrap', { append: false }),
  append: () => call('wrap', { append: true }),
  unwrap: () => showWrapped(),
  undo: () => undoOrRedo('undo'),
  redo: () => undoOrRedo('redo'),
  find: () =>
    document.querySelector<HTMLInputElement>('main input[type=search]:not([inert] *)')?.select(),
  'get-info': showInfoInView,
  shortcuts: () => showDialog(<ShortcutsDialog />),
};

/** Does what an item of the menu bar, or its button in the page, stands for. */
export function run(command: Command): void {
  const forText = isTyping() && (command === 'undo' || command === 'redo');
  if (forText) return void document.execCommand(command);
  if (document.querySelector('dialog[open]')) return;
  if (isGeneral(command)) return attempt(Promise.resolve(commands[command]()));
  const player = playerInView();
  if (player) runOnPlayer(player, command);
}

function isGeneral(command: Command): command is keyof typeof commands {
  return command in commands;
}

function isTyping(): boolean {
  // Sliders and tick boxes are inputs too, but cannot be written in.
  return document.activeElement?.matches('input:read-write') ?? false;
}

function playerInView(): ListedPlayer | undefined {
  const { place } = usePlace.getState();
  return connectedPlayers().find(({ path }) => path === playerAt(place));
}
