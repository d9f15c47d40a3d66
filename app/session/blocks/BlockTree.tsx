import { ChevronDown, ChevronRight } from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { hex, typeName } from '../../../shared/formats/protools/blocks.ts';
import { meaningOf } from '../../../shared/formats/protools/inspect.ts';
import type { BlockNode, SessionBlocks } from '../../../shared/formats/protools/opened.ts';
import { countOf } from '../../../shared/units.ts';
import { SearchField } from '../../ui/SearchField.tsx';
import type { GridColumn } from '../grid-column.ts';
import { Grid } from '../Grid.tsx';
import { ancestorsOf, matchingRows, visibleRows, type TreeRow } from './tree.ts';

interface Props {
  file: SessionBlocks;
  picked?: BlockNode;
  onPick(block: BlockNode | undefined): void;
}

export function BlockTree({ file: { blocks }, picked, onPick }: Props): ReactNode {
  const [open, setOpen] = useState<ReadonlySet<BlockNode>>(new Set());
  const [query, setQuery] = useState('');
  const rows = useMemo(
    () => (query ? matchingRows(blocks, query) : visibleRows(blocks, open)),
    [blocks, open, query],
  );
  const index = rows.findIndex(({ block }) => block === picked);

  const toggle = ({ block, isOpen }: TreeRow): void => {
    if (isOpen !== undefined)
      setOpen(new Set(isOpen ? [...open].filter((other) => other !== block) : [...open, block]));
  };
  const search = (text: string): void => {
    setQuery(text);
    // Back in the tree, the block that was found stays in sight.
    if (!text && picked) setOpen(new Set([...open, ...ancestorsOf(blocks, picked)]));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const row = rows[index];
    if (!row || query || !['ArrowLeft', 'ArrowRight'].includes(event.key)) return;
    event.preventDefault();
    if (row.isOpen === (event.key === 'ArrowLeft')) toggle(row);
    else if (event.key === 'ArrowLeft') onPick(ancestorsOf(blocks, row.block)[0] ?? row.block);
    else if (row.isOpen) onPick(rows[index + 1]?.block);
  };

  const nameCell = (row: TreeRow): ReactNode => (
    <span className="blocks-name" style={{ paddingLeft: query ? 0 : row.block.depth * 12 }}>
      <span
        className="blocks-twisty"
        onClick={() => toggle(row)}
        onDoubleClick={(event) => event.stopPropagation()}
      >
        {row.isOpen !== undefined && (row.isOpen ? <ChevronDown /> : <ChevronRight />)}
      </span>
      <code>{typeName(row.block.type)}</code>
      <span className="truncate">{meaningOf(row.block.type)}</span>
    </span>
  );
  const columns: GridColumn<TreeRow>[] = [
    {
      title: 'Type and meaning',
      width: [180, 1],
      text: ({ block }) => `${typeName(block.type)} ${meaningOf(block.type)}`,
      cell: nameCell,
    },
    {
      title: 'Offset',
      width: [68, 0],
      numeric: true,
      text: ({ block }) => `0x${hex(block.offset, 6)}`,
      cell: ({ block }) => <code>{hex(block.offset, 6)}</code>,
    },
    {
      title: 'Size',
      width: [76, 0],
      numeric: true,
      text: ({ block }) => String(block.end - block.offset),
    },
  ];
  return (
    <div className="blocks-tree">
      <div className="session-toolbar">
        <SearchField
          label="Search blocks"
          placeholder="Type or meaning"
          value={query}
          onSearch={search}
        />
        <span className="count truncate" role="status">
          {countOf((query ? rows : blocks).length, 'block')}
        </span>
      </div>
      <Grid
        label="Blocks"
        role="treegrid"
        rows={rows}
        columns={columns}
        picked={index}
        onPick={(row) => onPick(rows[row]?.block)}
        onOpen={toggle}
        onKeyDown={onKeyDown}
        rowProps={({ block, isOpen }) => ({
          'aria-level': query ? 1 : block.depth + 1,
          'aria-expanded': isOpen,
        })}
      />
    </div>
  );
}
