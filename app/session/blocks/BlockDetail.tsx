import { useMemo, useState, type ReactNode } from 'react';
import {
  payloadOf,
  pointerType,
  typeName,
  type Block,
} from '../../../shared/formats/protools/blocks.ts';
import type { FieldRow } from '../../../shared/formats/protools/cursor.ts';
import { fieldsOf, meaningOf } from '../../../shared/formats/protools/inspect.ts';
import type { SessionBlocks } from '../../../shared/formats/protools/opened.ts';
import type { GridColumn } from '../grid-column.ts';
import { Grid } from '../Grid.tsx';
import { Unverified } from '../Unverified.tsx';
import { HexPane } from './HexPane.tsx';

const columns: GridColumn<FieldRow>[] = [
  {
    title: 'Field',
    width: [100, 4],
    text: ({ label }) => label,
    cell: ({ label, depth, unverified }) => (
      <span style={{ paddingLeft: depth * 12 }}>
        {label}
        {unverified && <Unverified />}
      </span>
    ),
  },
  { title: 'Value', width: [64, 5], text: ({ value }) => value },
  { title: 'Bytes', width: [68, 0], numeric: true, text: ({ start, end }) => String(end - start) },
];

function headerRows(block: Block): FieldRow[] {
  const { offset, end, type, revision } = block;
  const row = (label: string, value: string | number, from: number, to: number): FieldRow => {
    return {
      label,
      value: String(value),
      start: offset + from,
      end: offset + to,
      depth: 0,
      unverified: false,
    };
  };
  const rows = [
    row('Layout revision', revision, 1, 3),
    row('Size of the rest', end - offset - 7, 3, 7),
  ];
  return type === pointerType
    ? rows
    : [...rows, row('Content type', typeName(type), 7, payloadOf(block) - offset)];
}

export function BlockDetail({ file, block }: { file: SessionBlocks; block: Block }): ReactNode {
  const [picked, setPicked] = useState(-1);
  const { rows, problem } = useMemo(() => {
    const fields = fieldsOf(file, block);
    return { ...fields, rows: [...headerRows(block), ...fields.rows] };
  }, [file, block]);
  // The last field that holds a byte is the innermost.
  const pickByte = (offset: number): void =>
    setPicked(rows.findLastIndex(({ start, end }) => start <= offset && offset < end));
  return (
    <div className="blocks-detail">
      <div className="session-toolbar">
        <h2 className="truncate">{meaningOf(block.type) || 'Meaning not known'}</h2>
        <span className="count truncate">{problem}</span>
      </div>
      <Grid label="Fields" rows={rows} columns={columns} picked={picked} onPick={setPicked} />
      <HexPane bytes={file.bytes} block={block} lit={rows[picked]} onPick={pickByte} />
    </div>
  );
}
