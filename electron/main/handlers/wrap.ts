import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { wrapFileName } from '../../../shared/formats/mp3wrap/names.ts';
import type { JobKind } from '../../../shared/ipc.ts';
import type { Outcome } from '../../../shared/jobs.ts';
import { freeName, naturalOrder } from '../../../shared/names.ts';
import { countOf } from '../../../shared/units.ts';
import type { Task } from '../../engine/task.ts';
import type { AppState } from '../app-state.ts';
import type { Refusal } from '../dialogs.ts';
import type { Handlers } from '../ipc.ts';
import { failure, outcomeOf } from '../jobs.ts';

const ending = '_MP3WRAP.mp3';
const filters = [{ name: 'MP3 files', extensions: ['mp3'] }];

/** Wrapping replaces no file, so the dialog must not suggest a name that is taken. */
function freeWrapPath(folder: string, wanted: string): string {
  const pathOf = (stem: string): string => join(folder, stem + ending);
  return pathOf(freeName(wanted, (stem) => existsSync(pathOf(stem))));
}

/** Judges the name that will be written, which gets its ending after the dialog. */
function refusalOf(chosen: string): Refusal | undefined {
  const [folder, name] = [dirname(chosen), wrapFileName(basename(chosen))];
  const taken = join(folder, name);
  if (!existsSync(taken)) return undefined;
  return {
    taken,
    reason: 'Music is never overwritten. To add to that file, use Append to a Wrapped File.',
    suggestion: freeWrapPath(folder, name.slice(0, -ending.length)),
  };
}

export function wrapHandlers(state: AppState): Handlers<'wrap' | 'inspectWrap' | 'unwrap'> {
  const { dialogs, engine, grants, jobs } = state;

  async function chooseWrapped(title: string): Promise<string | undefined> {
    return (await dialogs.choosePaths('wrap', { title, filters, properties: ['openFile'] }))[0];
  }

  function chooseOutput(folder: string): Promise<string | undefined> {
    const defaultPath = freeWrapPath(folder, basename(folder));
    // No `showOverwriteConfirmation`, which spares Linux a "Replace?". Other systems always ask.
    return dialogs.chooseNewFile(
      { title: 'Save the Wrapped File', defaultPath, filters, properties: ['createDirectory'] },
      refusalOf,
    );
  }

  /** Runs work as a job, with its progress, its Cancel button and its result. */
  async function asJob<Value>(
    kind: JobKind,
    work: (task: Task) => Promise<Value>,
    report?: (value: Value) => Partial<Outcome>,
  ): Promise<Value | undefined> {
    const handle = jobs.open({ id: randomUUID(), kind });
    handle.update({ stage: 'running' });
    try {
      const value = await work(handle.task);
      handle.end(report && outcomeOf(report(value)));
      return value;
    } catch (error) {
      handle.end(failure(error));
      return undefined;
    }
  }

  return {
    async wrap({ append }) {
      const existing = append
        ? await chooseWrapped('Choose the wrapped file to append to')
        : undefined;
      if (append && !existing) return;
      const files = await dialogs.choosePaths('music', {
        title: 'Choose the MP3s. They are wrapped in the order of their names',
        filters,
        properties: ['openFile', 'multiSelections'],
      });
      if (!files[0]) return;
      const output = existing ?? (await chooseOutput(dirname(files[0])));
      if (!output) return;
      await asJob(
        'wrap',
        (task) => engine('wrap', { output, files: files.sort(naturalOrder), append }, task),
        ({ path, parts }) => ({ notices: [`${countOf(parts.length, 'part')} in ${path}`] }),
      );
    },

    async inspectWrap({ path: dropped }) {
      const path = dropped
        ? grants.require('read', dropped)
        : await chooseWrapped('Choose a wrapped file');
      if (!path) return undefined;
      grants.add('read', [path]);
      return asJob('check-wrap', (task) => engine('listWrap', path, task));
    },

    async unwrap({ path }) {
      grants.require('read', path);
      const folder = await dialogs.chooseFolder(
        'export',
        'Choose a folder for the parts',
        'Unwrap',
      );
      if (!folder) return;
      await asJob(
        'unwrap',
        (task) => engine('unwrap', { path, folder }, task),
        ({ files, skipped }) => ({
          skipped,
          notices: [`${countOf(files.length, 'file')} written to ${folder}`],
        }),
      );
    },
  };
}
