import { Sparkles } from 'lucide-react';
import { memo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { TrackList } from '../../shared/model.ts';
import type { Model } from '../../shared/player-models.ts';
import { edit } from '../jobs/store.ts';
import { sendToPlayerMenu } from '../shell/adding.ts';
import { startDrag } from '../shell/dragging.ts';
import { focusSidebar } from '../shell/panes.ts';
import { SidebarRow } from '../shell/SidebarRow.tsx';
import { InlineInput } from '../ui/InlineInput.tsx';
import { altKey } from '../ui/keys.ts';
import { attempt } from '../ui/toasts.ts';
import { deleteList, exportList, hasListFolders, listIcon, renameList } from './actions.tsx';

interface Props {
  player: string;
  model: Model;
  list: TrackList;
  isEditable: boolean;
  index: number;
  count: number;
}

/**
 * A playlist in the sidebar, or a folder where those are the player's lists. There may be
 * thousands, and each reading of the player brings them all anew, so they are compared by value.
 */
export const ListRow = memo(
  Row,
  (before, after) => JSON.stringify(before) === JSON.stringify(after),
);

function Row({ player, model, list, isEditable, index, count }: Props): ReactNode {
  const [renaming, setRenaming] = useState(false);
  const canMove = isEditable && hasListFolders(model);
  const canRise = canMove && index > 0;
  const canSink = canMove && index < count - 1;
  const moveTo = (at: number): void => edit(player, { kind: 'move-list', list: list.id, at });

  function onKeyDown(event: KeyboardEvent): void {
    const { key, altKey } = event;
    if (key === 'F2') setRenaming(true);
    else if (key === 'Delete' || key === 'Backspace') {
      flushSync(() => deleteList(player, list));
      focusSidebar();
    } else if (altKey && key === 'ArrowUp' && canRise) moveTo(index - 1);
    else if (altKey && key === 'ArrowDown' && canSink) moveTo(index + 2);
    else return;
    event.preventDefault();
  }

  if (renaming) {
    return (
      <li className="side-renaming">
        <InlineInput
          label="Name"
          value={list.name}
          onEnd={(name, ending) => {
            flushSync(() => {
              setRenaming(false);
              if (name) renameList(player, list, name);
            });
            if (ending !== 'blur') focusSidebar();
          }}
        />
      </li>
    );
  }
  return (
    <SidebarRow
      place={{ area: 'player', path: player, part: { kind: 'list', id: list.id } }}
      icon={list.isSmart ? Sparkles : listIcon(model)}
      label={list.name || 'Untitled'}
      count={list.tracks.length}
      target={isEditable ? { player, list: list.id } : undefined}
      draggable
      onDragStart={(event) =>
        startDrag(event, { kind: 'list', source: player, id: list.id }, list.name)
      }
      onDoubleClick={() => setRenaming(isEditable)}
      onKeyDown={isEditable ? onKeyDown : undefined}
      menu={() => [
        ...sendToPlayerMenu(player, { lists: [list.id] }),
        '-',
        isEditable && { label: 'Rename', keys: 'F2', run: () => setRenaming(true) },
        canRise && { label: 'Move Up', keys: `${altKey}↑`, run: () => moveTo(index - 1) },
        canSink && { label: 'Move Down', keys: `${altKey}↓`, run: () => moveTo(index + 2) },
        { label: 'Export as .m3u8…', run: () => attempt(exportList(player, list)) },
        '-',
        isEditable && { label: 'Delete', run: () => deleteList(player, list) },
      ]}
    />
  );
}
