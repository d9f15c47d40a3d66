import { compareSessions } from '../../../shared/formats/protools/compare/compare.ts';
import type { Switches } from '../../../shared/formats/protools/mix/balance.ts';
import type { OpenedSession } from '../../../shared/formats/protools/opened.ts';
import type { Heard } from '../../../shared/session-calls.ts';
import { makeDemoSession } from '../session/demo.ts';
import { exportProject } from '../session/export/export.ts';
import type { ExportRequest } from '../session/export/planned.ts';
import { mixForPlayer } from '../session/export/player-mix.ts';
import { audioFoldersOf, setAudioFolders } from '../session/find/audio-folders.ts';
import { openProject, withAudio, type Project } from '../session/project.ts';
import { renderBlock, renderTake } from '../session/render/playback.ts';
import { readSession, readSessionBlocks } from '../session/session-file.ts';
import { findRecovery, listVersions } from '../session/versions/versions.ts';
import { readWaveform } from '../session/waveforms/waveforms.ts';
import type { Task } from '../task.ts';

/** The page shows one session at a time. What it plays and exports is what it was shown. */
let shown: { path: string; project: Promise<Project> } | undefined;

function open(path: string, task?: Task): Promise<Project> {
  const project = openWithFolders(path, task);
  shown = { path, project };
  project.catch(() => shown?.project === project && (shown = undefined));
  return project;
}

async function openWithFolders(path: string, task?: Task): Promise<Project> {
  const notes: string[] = [];
  const foldersFor = async (folder: string): Promise<string[]> => {
    const remembered = await audioFoldersOf(folder);
    notes.push(...remembered.notes);
    return remembered.folders;
  };
  const project = await openProject(path, foldersFor, task);
  project.session.searchNotes.push(...notes);
  return project;
}

const projectAt = (path: string): Promise<Project> =>
  shown?.path === path ? shown.project : open(path);

/** Audio may have been moved while the session was open. It is then sought again. */
async function upToDate(path: string, task: Task): Promise<Project> {
  const before = await projectAt(path);
  if (!before.hasLostAudio) return before;
  const project = await withAudio(before.session, before.folder, before.session.audioFolders, task);
  if (shown?.path === path) shown = { path, project: Promise.resolve(project) };
  return project;
}

/** Without a folder to add, it forgets them all. A search that is cancelled remembers nothing. */
async function searchAgain(
  { path, folder }: { path: string; folder?: string },
  task: Task,
): Promise<OpenedSession> {
  const before = await projectAt(path);
  const folders =
    folder === undefined ? [] : [...new Set([folder, ...before.session.audioFolders])];
  const project = await withAudio(before.session, before.folder, folders, task);
  await setAudioFolders(project.folder, folders);
  shown = { path, project: Promise.resolve(project) };
  return project.session;
}

/** What the main process can ask of the engine about Pro Tools sessions. */
export const sessionService = {
  makeDemoSession: () => makeDemoSession(),
  openSession: async (path: string, task: Task) => (await open(path, task)).session,
  readSessionBlocks: (path: string) => readSessionBlocks(path),
  searchAgain,
  checkAudio: async (path: string, task: Task) => (await upToDate(path, task)).session,
  listVersions: (path: string, task: Task) => listVersions(path, task),
  findRecovery: (path: string, task: Task) => findRecovery(path, task),
  compareVersions: async (args: { before: string; after: string }) =>
    compareSessions(await readSession(args.before), await readSession(args.after)),
  renderTake: (args: { path: string; start: number; frames: number }) =>
    renderTake(args.path, args.start, args.frames),
  readWaveform: async (args: { path: string; file: number }) =>
    readWaveform(await projectAt(args.path), args.file),
  renderSession: async (args: { path: string; heard: Heard; start: number; frames: number }) =>
    renderBlock(await projectAt(args.path), args.heard, args.start, args.frames),
  exportSession: async (args: { path: string } & ExportRequest, task: Task) =>
    exportProject(await upToDate(args.path, task), args, task),
  mixForPlayer: async (args: { path: string; switches: Switches }, task: Task) =>
    mixForPlayer(await upToDate(args.path, task), args.switches, task),
};
