import { CardSim, Ellipsis, Play, Volume2, type LucideIcon } from 'lucide-react';
import type { ComponentProps, MouseEvent, ReactNode } from 'react';
import { formatDuration } from '../../shared/units.ts';
import { PlayerMarks } from '../library/PlayerMarks.tsx';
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
  onMenu(event: MouseEvent): void;
  /** The keyboard ended an edit, so the table should take the focus back. */
  onEditEnd(): void;
}

export function TrackRow({
  row,
  index,
  table,
  heard,
  onMenu,
  onEditEnd,
  ...rest
}: Props): ReactNode {
  const { key, track, position } = row;
  const editing = table.editing?.key === key ? table.editing.field : undefined;
  const cardNote = track.isAway ? 'On the card, which is out' : 'On the card';

  function endEdit(field: TextField, text: string | undefined, ending: Ending): void {
    const next = fields[fields.indexOf(field) + 1];
    if (text !== undefined) table.retag(row, field, text);
    if (ending === 'tab' && next) table.setEditing({ key, field: next });
    else if (ending === 'blur') table.setEditing(undefined);
    else onEditEnd();
  }

  const textCell = (field: TextField): ReactNode => (
    <div
      role="gridcell"
      data-column={field}
      data-editing={editing === field || undefined}
      title={track[field]}
    >
      {field === 'title' && !editing && track.volume === 'card' && (
        <span className="on-card" role="img" aria-label={cardNote} title={cardNote}>
          <CardSim />
        </span>
      )}
      {editing === field ? (
        <InlineInput
          label={columnNames[field]}
          value={track[field]}
          onEnd={(text, ending) => endEdit(field, text, ending)}
        />
      ) : (
        track[field]
      )}
    </div>
  );

  return (
    <div
      role="row"
      className="track"
      aria-rowindex={index + 2}
      aria-selected={table.selection.keys.has(key)}
      data-cursor={index === table.cursor || undefined}
      data-away={track.isAway || undefined}
      data-stripe={index % 2 === 1 || undefined}
      draggable={!editing}
      style={{ top: index * rowHeight }}
      onContextMenu={onMenu}
      {...rest}
    >
      <div role="gridcell" data-column="position">
        {heard ? <Volume2 role="img" aria-hidden={false} aria-label="Listening" /> : position + 1}
        {!heard && <RowButton icon={Play} label="Listen" onClick={() => table.listenFrom(row)} />}
      </div>
      {textCell('title')}
      {table.holders.length > 0 && (
        <div role="gridcell" data-column="players">
          <PlayerMarks holders={table.holders} tracks={[track]} />
        </div>
      )}
      {textCell('artist')}
      {textCell('album')}
      <div role="gridcell" data-column="durationMs">
        {track.durationMs > 0 ? formatDuration(track.durationMs) : '–'}
      </div>
      {table.showsPlays && (
        <div role="gridcell" data-column="playCount">
          {track.playCount || ''}
        </div>
      )}
      <Stars
        track={track}
        onRate={table.editable ? (rating) => table.rate([row], rating) : undefined}
      />
      <RowButton icon={Ellipsis} label="More" onClick={onMenu} />
    </div>
  );
}

interface ButtonProps {
  icon: LucideIcon;
  label: string;
  onClick(event: MouseEvent): void;
}

/** Appears under the pointer. The keyboard has Space and the menu key instead. */
function RowButton({ icon: Icon, label, onClick }: ButtonProps): ReactNode {
  return (
    <span
      className="row-button"
      title={label}
      aria-hidden
      onDoubleClick={(event) => event.stopPropagation()}
      onClick={(event) => {
        // The row's own click would narrow the selection to that row.
        event.stopPropagation();
        onClick(event);
      }}
    >
      <Icon />
    </span>
  );
}
