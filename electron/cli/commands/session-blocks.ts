import { once } from 'node:events';
import { typeName } from '../../../shared/formats/protools/blocks.ts';
import { hexLines } from '../../../shared/formats/protools/hex-lines.ts';
import { fieldsOf, meaningOf } from '../../../shared/formats/protools/inspect.ts';
import type { BlockNode, SessionBlocks } from '../../../shared/formats/protools/opened.ts';
import { countOf } from '../../../shared/units.ts';
import { readSessionBlocks } from '../../engine/session/session-file.ts';
import { jsonText } from '../json.ts';
import { print } from '../terminal.ts';

const linesPerWrite = 2000;

/** Returns the session's warnings. */
export async function showBlocks(
  path: string,
  { json = false, fullhex = false },
): Promise<string[]> {
  const file = await readSessionBlocks(path);
  await printAsMade((json ? jsonLines : textLines)(file, fullhex));
  return file.warnings;
}

/** The dump can be many times the file's size. */
async function printAsMade(lines: Iterable<string>): Promise<void> {
  let batch: string[] = [];
  for (const line of lines) {
    if (batch.push(line) < linesPerWrite) continue;
    print(batch);
    batch = [];
    if (process.stdout.writableNeedDrain && !(await drained())) return;
  }
  print(batch);
}

/** False when the reader, such as `head`, has left. */
function drained(): Promise<boolean> {
  return once(process.stdout, 'drain').then(
    () => true,
    () => false,
  );
}

/** The stretches of a block that are not in its children. */
function* ownBytes({ blocks }: SessionBlocks, index: number): Generator<[number, number]> {
  const block = blocks[index] as BlockNode;
  let from = block.offset;
  for (let next = index + 1; next < blocks.length; next++) {
    const inner = blocks[next] as BlockNode;
    if (inner.depth <= block.depth) break;
    if (inner.offset > from) yield [from, inner.offset];
    from = Math.max(from, inner.end);
  }
  if (from < block.end) yield [from, block.end];
}

function* textLines(file: SessionBlocks, fullhex: boolean): Generator<string> {
  const topLevel = file.blocks.filter(({ depth }) => depth === 0).length;
  yield `${countOf(file.blocks.length, 'block')}, ${topLevel} at the top level, ${file.byteOrder}-endian`;
  for (const [index, block] of file.blocks.entries()) {
    const { offset, end, type, revision, depth } = block;
    const indent = '  '.repeat(depth);
    const title = [typeName(type), meaningOf(type)].filter(Boolean).join(' ');
    yield `${indent}${title} (offset ${offset}, ${countOf(end - offset, 'byte')}, revision ${revision})`;
    const { rows, problem } = fieldsOf(file, block);
    for (const { label, value, unverified, depth: level } of rows) {
      const line = `${label}: ${value}${unverified ? ' (unverified)' : ''}`;
      yield `${indent}  | ${'  '.repeat(level)}${line.trimEnd()}`;
    }
    if (problem) yield `${indent}  | ${problem}`;
    if (rows.length > 0 && !problem && !fullhex) continue;
    for (const [from, to] of ownBytes(file, index)) {
      for (const line of hexLines(file.bytes, from, to)) yield `${indent}  | ${line}`;
    }
  }
}

function* jsonLines(file: SessionBlocks, fullhex: boolean): Generator<string> {
  const { bytes, byteOrder, warnings, blocks } = file;
  yield `{"byteOrder": "${byteOrder}", "warnings": ${jsonText(warnings)}, "blocks": [`;
  for (const [index, block] of blocks.entries()) {
    const { offset, end, type, revision, depth } = block;
    const { rows: fields, problem } = fieldsOf(file, block);
    const own = fullhex
      ? [...ownBytes(file, index)].map(([start, to]) => ({
          start,
          bytes: Buffer.from(bytes.buffer, bytes.byteOffset + start, to - start).toString('hex'),
        }))
      : undefined;
    const place = { offset, size: end - offset, depth, revision };
    const described = {
      type: typeName(type),
      meaning: meaningOf(type),
      ...place,
      fields,
      problem,
      hex: own,
    };
    yield jsonText(described) + (index < blocks.length - 1 ? ',' : '');
  }
  yield ']}';
}
