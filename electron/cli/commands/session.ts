import { access } from 'node:fs/promises';
import { resolve } from 'node:path';
import { naming, toFault } from '../../../shared/errors.ts';
import { sessionExports, type SessionExport } from '../../../shared/formats/protools/opened.ts';
import { openProject, type Project } from '../../engine/session/project.ts';
import { refuseFile } from '../../engine/session/refuse-file.ts';
import { printJson } from '../json.ts';
import { withProgress } from '../progress.ts';
import { fail, print, say } from '../terminal.ts';
import { showBlocks } from './session-blocks.ts';
import { saveExports } from './session-export.ts';
import { summaryLines } from './session-summary.ts';
import {
  recoveryOf,
  sayWayBack,
  showChanges,
  showVersions,
  withWayBack,
} from './session-versions.ts';

interface Options extends Partial<Record<Exclude<SessionExport, 'json' | 'unmasked'>, string>> {
  json?: boolean;
  dryRun?: boolean;
  audioDir?: string[];
  blocks?: boolean;
  fullhex?: boolean;
  unxor?: string;
  versions?: boolean;
  compare?: string;
}

export async function session(file: string, options: Options): Promise<void> {
  const { json, dryRun, blocks, fullhex, versions, compare } = options;
  if (versions) return showVersions(file, json);
  if (compare !== undefined) return showChanges(file, compare, json);
  const targets = { ...options, json: undefined, unmasked: options.unxor };
  const requests = sessionExports.flatMap((kind) => {
    const target = targets[kind];
    return target === undefined ? [] : [{ kind, target }];
  });
  const showsBlocks = blocks || fullhex;
  // The blocks of a session can be shown even when it is past what the decoder takes.
  const project = showsBlocks && requests.length === 0 ? undefined : await open(file, options);
  const exported =
    project && requests.length > 0 ? await saveExports(project, requests, dryRun) : undefined;
  const recovery = project?.session.warnings.length ? await recoveryOf(file) : undefined;
  if (project && !showsBlocks) {
    if (json) printJson({ ...project.session, ...exported, ...recovery });
    else if (!exported) print(summaryLines(project.session));
  }
  const warnings = showsBlocks
    ? await showBlocks(file, options)
    : (project?.session.warnings ?? []);
  for (const message of warnings) fail({ code: 'damaged', message, path: file });
  sayWayBack(file, recovery);
}

async function open(file: string, { audioDir = [] }: Options): Promise<Project> {
  for (const folder of audioDir) {
    await refuseFile(folder);
    await access(folder).catch(naming(folder));
  }
  const audioFolders = (): string[] => audioDir.map((folder) => resolve(folder));
  const project = await withProgress((task) => openProject(file, audioFolders, task)).catch(
    async (error: unknown) => {
      throw await withWayBack(file, toFault(error));
    },
  );
  for (const note of project.session.searchNotes) say(note);
  return project;
}
