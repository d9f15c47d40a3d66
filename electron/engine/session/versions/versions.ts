import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { naming, toError, toFault, type Fault } from '../../../../shared/errors.ts';
import { summaryOf, type Change } from '../../../../shared/formats/protools/compare/changes.ts';
import { compareSessions } from '../../../../shared/formats/protools/compare/compare.ts';
import type {
  ProjectVersions,
  Recovery,
  Version,
} from '../../../../shared/formats/protools/opened.ts';
import type { Session } from '../../../../shared/formats/protools/session.ts';
import { titleOf } from '../../../../shared/formats/protools/words.ts';
import { countOf } from '../../../../shared/units.ts';
import { progressReporter, type Task } from '../../task.ts';
import { yieldIfDue } from '../../yield.ts';
import { projectFolderOf } from '../find/places.ts';
import { readSession } from '../session-file.ts';
import { findLostTakes } from './lost-takes.ts';
import { savedFilesOf, type SavedFile, type SavedFiles } from './saved-files.ts';

interface ReadVersion extends SavedFile {
  session?: Session;
  fault?: Fault;
}

/** The session that was asked about, which may be unreadable, and the files around it. */
interface History extends SavedFiles {
  folder: string;
  own: ReadVersion;
}

const isWhole = (version: ReadVersion): version is ReadVersion & { session: Session } =>
  version.session?.warnings.length === 0;

/** Every version of the project that the session at `path` belongs to. */
export async function listVersions(path: string, task: Task = {}): Promise<ProjectVersions> {
  const history = await historyOf(path);
  const versions: Version[] = [];
  /** By title. Only these are kept, so that a hundred backups take no more memory than a few. */
  const lastWholes = new Map<string, ReadVersion>();
  let lastWhole: ReadVersion | undefined;
  let previous: ReadVersion | undefined;
  for await (const version of readEach(history, history.files, task)) {
    const { path, title, savedAtMs, isBackup, session, fault } = version;
    versions.push({
      path,
      name: basename(path),
      savedAt: new Date(savedAtMs).toISOString(),
      isBackup,
      damaged: !isWhole(version),
      fault,
      lost: session?.lost,
      summary: summarise(version, lastWholes.get(title) ?? lastWhole ?? previous, previous),
    });
    previous = version;
    if (!isWhole(version)) continue;
    lastWhole = version;
    lastWholes.set(title, version);
  }
  return { versions, ...(await recoveryIn(history, task)) };
}

export async function findRecovery(path: string, task: Task = {}): Promise<Recovery> {
  return recoveryIn(await historyOf(path), task);
}

/**
 * The songs of an album may share a folder, and even their tracks' ids. So a version of the
 * session's own name comes first, then one that is related to it, and only then any other.
 */
async function newestWholeIn(history: History, task: Task): Promise<ReadVersion | undefined> {
  const { own, files } = history;
  const isOwn = ({ title }: SavedFile): number => Number(title === own.title);
  const candidates = files.toReversed().sort((one, other) => isOwn(other) - isOwn(one));
  let unrelated: ReadVersion | undefined;
  for await (const version of readEach(history, candidates, task)) {
    if (!isWhole(version)) continue;
    if (areRelated(own, version)) return version;
    unrelated ??= version;
  }
  return unrelated;
}

async function historyOf(file: string): Promise<History> {
  const path = resolve(file);
  const stats = await stat(path).catch(naming(file));
  const read = await tryReading(path);
  if (read.fault && !stats.isFile()) throw toError(read.fault);
  const folder = projectFolderOf(path, read.session ?? {});
  const saved = await savedFilesOf(path, folder);
  const own = saved.files.find((one) => one.path === path);
  const unlisted = { path, savedAtMs: stats.mtimeMs, title: '', isBackup: false };
  return { ...saved, folder, own: { ...(own ?? unlisted), ...read } };
}

function tryReading(path: string): Promise<Pick<ReadVersion, 'session' | 'fault'>> {
  return readSession(path).then(
    (session) => ({ session }),
    (error: unknown) => ({ fault: toFault(error, path) }),
  );
}

async function* readEach(
  { own, isProject }: History,
  files: SavedFile[],
  task: Task,
): AsyncGenerator<ReadVersion> {
  const report = progressReporter(task);
  for (const [done, file] of files.entries()) {
    await yieldIfDue();
    task.signal?.throwIfAborted();
    report({ phase: 'reading', item: basename(file.path), done, total: files.length });
    const version = file.path === own.path ? own : { ...file, ...(await tryReading(file.path)) };
    if (isProject || areRelated(own, version)) yield version;
  }
}

/** Whether two files are of one song: they share a name, a track or a recording. */
function areRelated(one: ReadVersion, other: ReadVersion): boolean {
  if (one.title === other.title) return true;
  if (!one.session || !other.session) return false;
  const idsOf = ({ tracks, audioFiles }: Session): string[] =>
    [...tracks, ...audioFiles].flatMap(({ id }) => id ?? []);
  const ids = new Set(idsOf(one.session));
  const isNamed = one.session.savedPath !== '';
  return (
    (isNamed && titleOf(one.session) === titleOf(other.session)) ||
    idsOf(other.session).some((id) => ids.has(id))
  );
}

/** A version is held against the last whole one, which need not be the `previous`. */
function summarise(
  { session, fault }: ReadVersion,
  base?: ReadVersion,
  previous?: ReadVersion,
): string {
  if (!session) return fault?.message ?? '';
  if (!base?.session)
    return `The earliest that can be read, with ${countOf(session.tracks.length, 'track')}.`;
  const summary = summaryOf(compareSessions(base.session, session));
  return base === previous ? summary : `Since ${basename(base.path)}: ${summary}`;
}

async function recoveryIn(history: History, task: Task): Promise<Recovery> {
  const { own, files, areDatesDoubtful } = history;
  const whole = await newestWholeIn(history, task);
  // With no whole version, the takes are those that the session itself does not show.
  const lostTakes = await findLostTakes(history, whole ?? own, task);
  if (!whole?.session) return { areDatesDoubtful, lostTakes };
  const positionOf = ({ path }: SavedFile): number => files.findIndex((one) => one.path === path);
  const isEarlier = positionOf(whole) < positionOf(own);
  const isEdit = ({ kind }: Change): boolean => kind !== 'lost';
  const newestWhole = {
    path: whole.path,
    savedAt: new Date(whole.savedAtMs).toISOString(),
    isEarlier,
    hasOtherName: whole.title !== own.title,
    lacks:
      own.session && isEarlier ? compareSessions(whole.session, own.session).filter(isEdit) : [],
  };
  return { areDatesDoubtful, newestWhole, lostTakes };
}
