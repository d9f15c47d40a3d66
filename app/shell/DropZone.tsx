import { useState, type ComponentProps, type DragEvent, type ReactNode } from 'react';
import { connectedPlayers } from '../players/store.ts';
import { targetInView } from './adding.ts';
import { dragContentOf, dropFiles } from './dragging.ts';
import { partLabels } from './parts.ts';

/** The whole window: takes the files that no closer target takes, and says where they will go. */
export function DropZone({ children, ...rest }: ComponentProps<'div'>): ReactNode {
  const [hint, setHint] = useState<string>();

  function onDragOver(event: DragEvent): void {
    if (dragContentOf(event)?.kind !== 'files') return;
    setHint(event.isDefaultPrevented() ? undefined : hintInView());
    event.preventDefault();
    // Never a move: the file manager must keep the user's files.
    event.dataTransfer.dropEffect = 'copy';
  }

  return (
    <div
      {...rest}
      onDragOver={onDragOver}
      onDragLeave={(event) => event.relatedTarget ?? setHint(undefined)}
      onMouseMove={() => setHint(undefined)}
      onDropCapture={() => setHint(undefined)}
      onDrop={(event) => dragContentOf(event)?.kind === 'files' && dropFiles(event)}
    >
      {children}
      {hint && (
        <div className="drop-hint">
          <p className="truncate">{hint}</p>
        </div>
      )}
    </div>
  );
}

function hintInView(): string {
  const target = targetInView();
  const player = connectedPlayers().find(({ path }) => path === target?.player);
  if (!player) return 'Drop music, or a Pro Tools session';
  const place =
    target?.list ?? target?.folder ?? (target?.category && partLabels[target.category].name);
  return `Add to ${place ? `“${place}” on ` : ''}${player.name}`;
}
