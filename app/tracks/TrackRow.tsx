import { Volume2 } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { formatDuration } from '../../shared/units.ts';
import { InlineInput, type Ending } from '../ui/InlineInput.tsx';
import type { Row } from './rows.ts';
import { Stars } from './Stars.tsx';
import { columnNames } from './TableHead.tsx';
import type { Table, TextField } from './use-table.ts';

export const rowHeight = 30;

const fields: TextField[] = ['title', 'artist', 'album'];

interface Props extends ComponentProps<'div'> {
  row: Row;
  index: number;
  table: Table;
  heard: boolean;
  /** The keyboard ended an edit, so the table should take the focus back. */
  onEditEnd(): void;
}

export function TrackRow({ row, index, table, heard, onEditEnd, ...rest }: Props): ReactNode {
  const { key, track, position } = row;
  const editing = table.editing?.key === key ? table.editing.field : undefined;

  function endEdit(field: TextField, text: string | undefined, ending: Ending): void {
    const next = fields[fields.indexOf(field) + 1];
    if (text !== undefined) table.retag(row, field, text);
    if (ending === 'tab' && next) table.setEditing({ key, field: next });
    else if (ending === 'blur') table.setEditing(undefined);
    else onEditEnd();
  }

  return (
    <div
      role="row"
      className="track"
      aria-rowindex={index + 2}
      aria-selected={table.selection.keys.has(key)}
      data-cursor={index === table.cursor || undefined}
      data-stripe={index % 2 === 1 || undefined}
      draggable={!editing}
      style={{ top: index * rowHeight }}
      {...rest}
    >
      <div role="gridcell" data-column="position">
        {heard ? <Volume2 role="img" aria-hidden={false} aria-label="Listening" /> : position + 1}
      </div>
      {fields.map((field) => (
        <div
          key={field}
          role="gridcell"
          data-column={field}
          data-editing={editing === field || undefined}
          title={track[field]}
        >
          {editing === field ? (
            <InlineInput
              label={columnNames[field]}
              value={track[field]}
              onEnd={(text, ending) => endEdit(field, text, ending)}
            />
          ) : (
            <bdi>{track[field]}</bdi>
          )}
        </div>
      ))}
      <div role="gridcell" data-column="durationMs">
        {track.durationMs > 0 ? formatDuration(track.durationMs) : '–'}
      </div>
      <Stars
        track={track}
        onRate={table.editable ? (rating) => table.rate([row], rating) : undefined}
      />
    </div>
  );
}
