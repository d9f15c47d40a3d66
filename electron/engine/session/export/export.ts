import { basename, resolve } from 'node:path';
import pMap from 'p-map';
import { naming, toError, toFault, type Fault } from '../../../../shared/errors.ts';
import { openContainer } from '../../../../shared/formats/protools/container.ts';
import { encodeCsv } from '../../../../shared/formats/protools/export/csv.ts';
import { encodeMidi } from '../../../../shared/formats/protools/export/midi.ts';
import { omissionsOf } from '../../../../shared/formats/protools/export/omissions.ts';
import { encodeText } from '../../../../shared/formats/protools/export/text.ts';
import type {
  ExportReport,
  OpenedSession,
  SessionExport,
} from '../../../../shared/formats/protools/opened.ts';
import { describeLosses, inQuotes, listed } from '../../../../shared/formats/protools/words.ts';
import { countOf } from '../../../../shared/units.ts';
import { progressReporter, type Task } from '../../task.ts';
import { yieldIfDue } from '../../yield.ts';
import type { Project } from '../project.ts';
import { withSessionFile } from '../session-file.ts';
import { planArdour } from './ardour.ts';
import { planMix, planStems } from './audio.ts';
import { planDawProject } from './dawproject.ts';
import {
  wholeFile,
  type ExportRequest,
  type Findings,
  type Piece,
  type PlannedExport,
  type PlannedFile,
} from './planned.ts';
import { protectOriginals } from './protect.ts';
import { planRpp } from './rpp.ts';
import { writePieces } from './write.ts';

type Planner = (project: Project, request: ExportRequest) => PlannedExport | Promise<PlannedExport>;

/** While one file is being rendered, others are being read and written. */
const filesAtOnce = 3;

function oneFile(
  encode: (session: OpenedSession) => string | Uint8Array | Promise<Uint8Array>,
): Planner {
  return async ({ session }, { target }) => ({ files: [wholeFile(target, await encode(session))] });
}

const planners: Record<SessionExport, Planner> = {
  stems: planStems,
  mix: planMix,
  rpp: planRpp,
  dawproject: planDawProject,
  ardour: planArdour,
  text: oneFile((session) => encodeText(session)),
  csv: oneFile(encodeCsv),
  midi: oneFile(encodeMidi),
  json: oneFile((session) => `${JSON.stringify(session, null, 2)}\n`),
  unmasked: oneFile(({ path }) =>
    withSessionFile(path, (file) => openContainer(file).finder.bytes),
  ),
};

export interface ExportPlan {
  /** As it stands before anything is written. */
  report: ExportReport;
  files: PlannedFile[];
}

/** Decides every file of an export, and refuses one that would replace a session or audio. */
export async function planExport(project: Project, request: ExportRequest): Promise<ExportPlan> {
  const { kind } = request;
  const path = resolve(request.target);
  const {
    files,
    needs = [],
    notes = [],
    stems,
  } = await planners[kind](project, { ...request, target: path });
  await protectOriginals(project, files).catch(naming(path));
  const report = {
    kind,
    path,
    notes: [
      ...describeLosses(project.session),
      ...notes,
      ...omissionsOf(kind, project.session, project.mixer),
    ],
    missing: needs.flatMap((file) => project.faultOf(file) ?? []),
    stems,
  };
  return { report, files };
}

/** Each file is written whole or not at all. Those finished before a failure or Cancel stay. */
export async function writeExport(
  { report, files }: ExportPlan,
  task: Task = {},
): Promise<ExportReport> {
  const findings: Findings = { faults: new Map(), peaks: new Map() };
  const progress = progressReporter(task);
  const bytesTotal = files.reduce((sum, { size }) => sum + size, 0);
  const finished: string[] = [];
  let bytesDone = 0;
  let failure: Fault | undefined;

  async function* withReports({ path, content }: PlannedFile): AsyncGenerator<Piece> {
    for await (const piece of content(findings)) {
      await yieldIfDue();
      task.signal?.throwIfAborted();
      bytesDone = Math.min(
        bytesTotal,
        bytesDone + (typeof piece === 'number' ? piece : piece.length),
      );
      progress({
        phase: 'converting',
        item: basename(path),
        done: finished.length,
        total: files.length,
        bytesDone,
        bytesTotal,
      });
      yield piece;
    }
  }
  // It never rejects, so that no file is still being written or cleared away when this returns.
  async function write(file: PlannedFile): Promise<void> {
    if (failure) return;
    await writePieces(file.path, withReports(file)).then(
      () => finished.push(basename(file.path)),
      (error: unknown) => (failure ??= toFault(error, file.path)),
    );
  }
  // A project is written after its audio, so that it never names a file that is not there yet.
  const last = report.stems ? [] : files.slice(-1);
  await pMap(files.slice(0, files.length - last.length), write, { concurrency: filesAtOnce });
  await pMap(last, write);
  if (failure?.code === 'cancelled') {
    const message = describeCancel(finished, files.length);
    throw toError({ ...failure, path: report.path, message });
  }
  if (failure) throw toError(failure);

  const { peaks, faults } = findings;
  const stems = report.stems?.map((stem) => ({ ...stem, peak: peaks.get(stem.path) ?? 0 }));
  const peak = report.kind === 'mix' ? (peaks.get(report.path) ?? 0) : undefined;
  const overs = [
    ...describePeak('It', peak),
    ...(stems ?? []).flatMap((stem) =>
      describePeak(`The stem of ${inQuotes(stem.track)}`, stem.peak),
    ),
  ];
  return {
    ...report,
    notes: [...report.notes, ...overs],
    missing: [...report.missing, ...faults.values()],
    stems,
    peak,
  };
}

function describePeak(subject: string, peak = 0): string[] {
  if (peak <= 1) return [];
  const decibels = (20 * Math.log10(peak)).toFixed(1);
  return [
    `${subject} peaks ${decibels} dB over full scale. The file keeps that: turn it down to play it.`,
  ];
}

function describeCancel(finished: string[], total: number): string {
  if (finished.length === 0) return 'Cancelled before any file was finished.';
  const names = listed(finished.sort().map(inQuotes), 8);
  return `Cancelled. Finished and kept, ${finished.length} of ${countOf(total, 'file')}: ${names}.`;
}

export async function exportProject(
  project: Project,
  request: ExportRequest,
  task?: Task,
): Promise<ExportReport> {
  return writeExport(await planExport(project, request), task);
}
