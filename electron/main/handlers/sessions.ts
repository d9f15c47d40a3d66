import { app } from 'electron';
import { existsSync } from 'node:fs';
import { extname, join, parse } from 'node:path';
import { sessionExtensions } from '../../../shared/session-calls.ts';
import type { AppState } from '../app-state.ts';
import type { Refusal } from '../dialogs.ts';
import type { Handlers } from '../ipc.ts';

type Names =
  | ('chooseSession' | 'makeDemoSession' | 'openSession')
  | ('readSessionBlocks' | 'exportSession' | 'forgetSession');

const maxRecent = 8;
const endings = { json: '.json', csv: '.csv', midi: '.mid', unmasked: ' unmasked.bin' };

/** "Replace?" holds for an earlier export. Any other file may be a session or its audio. */
function refusalOf(taken: string, ending: string): Refusal | undefined {
  const { dir, name, ext } = parse(taken);
  const extension = extname(name + ending);
  if (ext.toLowerCase() === extension || !existsSync(taken)) return undefined;
  return {
    taken,
    reason: `This export replaces only a ${extension} file, never a session or music.`,
    suggestion: join(dir, name + ending),
  };
}

export function sessionHandlers(state: AppState): Handlers<Names> {
  const { dialogs, engine, grants, preferences } = state;
  const recent = (): string[] => preferences.values.sessions;
  const known = (path: string): string =>
    recent().includes(path) ? path : grants.require('read', path);

  function remember(sessions: string[]): void {
    preferences.change({ sessions: sessions.slice(0, maxRecent) });
    state.sendShelf();
  }

  return {
    async chooseSession() {
      const paths = await dialogs.choosePaths('session', {
        title: 'Open a Pro Tools Session',
        filters: [{ name: 'Pro Tools sessions', extensions: sessionExtensions }],
        properties: ['openFile'],
      });
      grants.add('read', paths);
      return paths[0];
    },

    async makeDemoSession() {
      const path = await engine('makeDemoSession', undefined);
      grants.add('read', [path]);
      return path;
    },

    async openSession({ path }) {
      const session = await engine('openSession', known(path));
      if (!recent().includes(path)) remember([path, ...recent()]);
      app.addRecentDocument(path);
      return session;
    },

    readSessionBlocks: ({ path }) => engine('readSessionBlocks', known(path)),

    async exportSession({ path, kind }) {
      const { dir, name } = parse(known(path));
      const target = await dialogs.chooseNewFile(
        {
          title: 'Export',
          defaultPath: join(dir, name + endings[kind]),
          properties: ['createDirectory', 'showOverwriteConfirmation'],
        },
        (chosen) => refusalOf(chosen, endings[kind]),
      );
      if (target) await engine('exportSession', { path, kind, target });
      return target;
    },

    forgetSession: ({ path }) => remember(recent().filter((other) => other !== path)),
  };
}
