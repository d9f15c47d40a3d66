import { CradleError } from '../../errors.ts';
import { BlockFinder, payloadOf, type Block } from './blocks.ts';
import { Cursor, type FieldRow } from './cursor.ts';
import { layoutsByType } from './layouts/by-type.ts';
import { isDamage } from './layouts/field.ts';
import { ReadLimits, costs, maxNesting } from './limits.ts';
import type { BlockNode, SessionBlocks } from './opened.ts';
import { readProduct } from './read/settings.ts';
import { SessionReader } from './read/session-reader.ts';

export function meaningOf(type: number): string {
  return layoutsByType.get(type)?.meaning ?? '';
}

/** Every block of a session file, for those who study the format. */
export function decodeBlocks(file: Uint8Array): SessionBlocks {
  const reader = new SessionReader(file);
  const { platform } = readProduct(reader);
  const { finder } = reader.container;
  const cursor = new Cursor(finder);
  const limits = new ReadLimits();
  const blocks: BlockNode[] = [];

  const visit = (block: Block, depth: number): void => {
    limits.records.spend(1);
    blocks.push({ ...block, depth });
    for (const child of childrenOf(cursor, block)) {
      if (depth < maxNesting) visit(child, depth + 1);
      else return reader.warn(`Blocks nested more than ${maxNesting} deep are shown as bytes.`);
    }
  };
  for (const block of reader.container.blocks) visit(block, 0);
  const { bytes, order: byteOrder } = finder;
  return { bytes, byteOrder, platform, blocks, warnings: reader.warnings() };
}

/** The children that a layout declares, then those found in the bytes that it does not explain. */
function* childrenOf(cursor: Cursor, block: Block): Generator<Block> {
  const layout = layoutsByType.get(block.type);
  if (layout?.flat) return;
  const declared: Block[] = (cursor.children = []);
  let rest = payloadOf(block);
  try {
    layout?.body.read(cursor.enter(block));
    if (layout) rest = cursor.offset;
  } catch (error) {
    if (!isDamage(error)) throw error;
    cursor.limits.records.spend(costs.fault);
    declared.length = 0;
  }
  yield* declared;
  yield* cursor.finder.all(rest, block.end);
}

export interface BlockFields {
  rows: FieldRow[];
  /** Where the bytes that the layout explains end. */
  end: number;
  /** Why the layout could not be read to its end. */
  problem?: string;
}

/** Decodes one block by the same layout that the parser reads it with. */
export function fieldsOf(file: SessionBlocks, block: Block): BlockFields {
  const cursor = new Cursor(new BlockFinder(file.bytes, file.byteOrder)).enter(block);
  const rows: FieldRow[] = (cursor.rows = []);
  cursor.platform = file.platform;
  try {
    layoutsByType.get(block.type)?.body.read(cursor);
    return { rows, end: cursor.offset };
  } catch (error) {
    if (!(error instanceof CradleError)) throw error;
    const problem = isDamage(error) ? 'The rest does not fit the known layout.' : error.message;
    return { rows: rows.filter((row) => row.end > row.start), end: payloadOf(block), problem };
  }
}
