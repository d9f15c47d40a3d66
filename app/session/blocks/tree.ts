import { typeName } from '../../../shared/formats/protools/blocks.ts';
import { meaningOf } from '../../../shared/formats/protools/inspect.ts';
import type { BlockNode } from '../../../shared/formats/protools/opened.ts';

export interface TreeRow {
  block: BlockNode;
  /** Undefined for a block without children. */
  isOpen?: boolean;
}

/** The blocks whose ancestors are all `open`. */
export function visibleRows(blocks: BlockNode[], open: ReadonlySet<BlockNode>): TreeRow[] {
  const rows: TreeRow[] = [];
  let deepest = 0;
  blocks.forEach((block, index) => {
    if (block.depth > deepest) return;
    const hasChildren = (blocks[index + 1]?.depth ?? 0) > block.depth;
    rows.push({ block, isOpen: hasChildren ? open.has(block) : undefined });
    deepest = block.depth + (open.has(block) ? 1 : 0);
  });
  return rows;
}

/** The blocks, at any depth, whose type or meaning holds `query`. */
export function matchingRows(blocks: BlockNode[], query: string): TreeRow[] {
  const wanted = query.trim().toLowerCase();
  const types = [...new Set(blocks.map(({ type }) => type))];
  const matches = new Set(
    types.filter((type) => `${typeName(type)} ${meaningOf(type)}`.toLowerCase().includes(wanted)),
  );
  return blocks.filter(({ type }) => matches.has(type)).map((block) => ({ block }));
}

/** The nearest first. */
export function ancestorsOf(blocks: BlockNode[], block: BlockNode): BlockNode[] {
  return blocks
    .filter(
      ({ depth, offset, end }) => depth < block.depth && offset < block.offset && end >= block.end,
    )
    .reverse();
}
