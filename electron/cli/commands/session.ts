import type { SessionExport } from '../../../shared/formats/protools/opened.ts';
import { openSession } from '../../engine/session/open.ts';
import { printJson } from '../json.ts';
import { fail, print } from '../terminal.ts';

interface Options {
  json?: boolean;
  blocks?: boolean;
  fullhex?: boolean;
  unxor?: string;
  csv?: string;
  midi?: string;
}

export async function session(file: string, options: Options): Promise<void> {
  const targets = { unmasked: options.unxor, csv: options.csv, midi: options.midi };
  const exports = Object.entries(targets).filter(
    (pair): pair is [SessionExport, string] => pair[1] !== undefined,
  );
  if (exports.length > 0) await (await import('./session-export.ts')).saveExports(file, exports);
  const warnings =
    options.blocks || options.fullhex
      ? await (await import('./session-blocks.ts')).showBlocks(file, options)
      : await showSession(file, options, exports.length > 0);
  for (const message of warnings) fail({ code: 'damaged', message, path: file });
}

async function showSession(file: string, { json }: Options, exported: boolean): Promise<string[]> {
  const opened = await openSession(file);
  if (json) printJson(opened);
  else if (!exported) print((await import('./session-summary.ts')).summaryLines(opened));
  return opened.warnings;
}
