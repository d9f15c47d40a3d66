import { app, clipboard } from 'electron';
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { extname, join, parse } from 'node:path';
import type { SessionExport } from '../../../shared/formats/protools/opened.ts';
import { freeName } from '../../../shared/names.ts';
import {
  sessionExtensions,
  type sessionCalls,
  type SessionJobKind,
} from '../../../shared/session-calls.ts';
import type { Task } from '../../engine/task.ts';
import type { AppState } from '../app-state.ts';
import type { Refusal } from '../dialogs.ts';
import type { Handlers } from '../ipc.ts';

const maxRecent = 8;
/** What follows the session's name. Without an extension, the export is a folder. */
const endings: Record<SessionExport, string> = {
  stems: ' stems',
  mix: ' mix.wav',
  rpp: '.rpp',
  dawproject: '.dawproject',
  ardour: ' for Ardour',
  text: '.txt',
  json: '.json',
  csv: '.csv',
  midi: '.mid',
  unmasked: ' unmasked.bin',
};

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

const pathsOf = (files: { path: string }[]): string[] => files.map(({ path }) => path);

export function sessionHandlers(state: AppState): Handlers<keyof typeof sessionCalls> {
  const { dialogs, engine, grants, jobs, preferences } = state;
  const recent = (): string[] => preferences.values.sessions;
  const known = (path: string): string =>
    recent().includes(path) ? path : grants.require('read', path);

  function remember(sessions: string[]): void {
    preferences.change({ sessions: sessions.slice(0, maxRecent) });
    state.sendSidebar();
  }

  async function chooseTarget(path: string, ending: string): Promise<string | undefined> {
    const { dir, name } = parse(path);
    if (!ending.includes('.')) {
      const parent = await dialogs.chooseFolder(
        'export',
        'Choose where to make the export’s folder',
        'Export',
      );
      return (
        parent &&
        join(
          parent,
          freeName(name + ending, (free) => existsSync(join(parent, free))),
        )
      );
    }
    return dialogs.chooseNewFile(
      {
        title: 'Export',
        defaultPath: join(dir, name + ending),
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      },
      (chosen) => refusalOf(chosen, ending),
    );
  }

  /** Gives work a progress bar and a Cancel button. The page itself tells how it ended. */
  async function withProgress<Value>(
    kind: SessionJobKind,
    work: (task: Task) => Promise<Value>,
  ): Promise<Value> {
    const job = jobs.open({ id: randomUUID(), kind });
    job.update({ stage: 'running' });
    return work(job.task).finally(() => job.end());
  }

  return {
    async chooseSession() {
      const paths = await dialogs.choosePaths('session', {
        title: 'Open a Pro Tools Session',
        filters: [
          { name: 'Pro Tools sessions', extensions: sessionExtensions },
          // Old Macs saved sessions without an extension.
          { name: 'All files', extensions: ['*'] },
        ],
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

    async locateAudio({ path }) {
      known(path);
      const [folder] = await dialogs.choosePaths('session', {
        title: 'Choose a folder to search for the missing audio',
        buttonLabel: 'Search',
        properties: ['openDirectory'],
      });
      if (!folder) return undefined;
      return withProgress('find-audio', (task) => engine('searchAgain', { path, folder }, task));
    },

    forgetAudioFolders: ({ path }) => engine('searchAgain', { path: known(path) }),
    checkAudio: ({ path }) => engine('checkAudio', known(path)),

    async listVersions({ path }) {
      const found = await engine('listVersions', known(path));
      grants.add('read', pathsOf([...found.versions, ...found.lostTakes]));
      return found;
    },

    async findRecovery({ path }) {
      const found = await engine('findRecovery', known(path));
      const { newestWhole, lostTakes } = found;
      grants.add('read', pathsOf([...(newestWhole ? [newestWhole] : []), ...lostTakes]));
      return found;
    },

    compareVersions: ({ before, after }) =>
      engine('compareVersions', { before: known(before), after: known(after) }),
    renderTake: (args) => engine('renderTake', { ...args, path: known(args.path) }),
    readWaveform: (args) => engine('readWaveform', { ...args, path: known(args.path) }),
    renderSession: (args) => engine('renderSession', { ...args, path: known(args.path) }),

    async exportSession(args) {
      const target = await chooseTarget(known(args.path), endings[args.kind]);
      if (!target) return undefined;
      return withProgress('export-session', (task) =>
        engine('exportSession', { ...args, target }, task),
      );
    },

    async mixForPlayer(args) {
      known(args.path);
      const report = await withProgress('export-session', (task) =>
        engine('mixForPlayer', args, task),
      );
      grants.add('read', [report.path]);
      return report;
    },

    copyText: ({ text }) => clipboard.writeText(text),
    forgetSession: ({ path }) => remember(recent().filter((other) => other !== path)),
  };
}
