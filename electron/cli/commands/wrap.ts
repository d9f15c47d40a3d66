import type { WrapContents } from '../../../shared/formats/mp3wrap/contents.ts';
import { countOf, formatBytes } from '../../../shared/units.ts';
import { listWrap, unwrapFile } from '../../engine/audio/wrap/unwrap.ts';
import { wrapFiles } from '../../engine/audio/wrap/wrap.ts';
import { printJson } from '../json.ts';
import { withProgress } from '../progress.ts';
import { columns, fail, print } from '../terminal.ts';
import { expandWildcards } from '../wildcards.ts';

interface Options {
  json?: boolean;
  dryRun?: boolean;
  append?: boolean;
  list?: boolean;
}

export async function wrap(output: string, files: string[], options: Options): Promise<void> {
  const contents = await withProgress((task) =>
    wrapFiles(output, expandWildcards(files), options, task),
  );
  if (options.json) return printJson(contents);
  const verb = options.dryRun ? 'would hold' : 'holds';
  print([
    ...partLines(contents),
    `${contents.path} ${verb} ${countOf(contents.parts.length, 'part')}.`,
  ]);
}

export async function unwrap(
  file: string,
  dir: string | undefined,
  options: Options,
): Promise<void> {
  if (options.list) return list(file, options);
  const result = await withProgress((task) => unwrapFile(file, dir ?? '.', options, task));
  const verb = options.dryRun ? 'Would unwrap' : 'Unwrapped';
  if (options.json) printJson(result);
  else print([...result.files, `${verb} ${countOf(result.files.length, 'part')}.`]);
  result.skipped.forEach(fail);
}

async function list(file: string, options: Options): Promise<void> {
  const contents = await withProgress((task) => listWrap(file, task));
  if (options.json) printJson(contents);
  else print([...partLines(contents), ...(contents.damage ? [] : ['The CRC is right.'])]);
  if (contents.damage) fail(contents.damage);
}

function partLines({ parts }: WrapContents): string[] {
  return columns(parts.map(({ name, bytes }, index) => [`${index + 1}`, formatBytes(bytes), name]));
}
