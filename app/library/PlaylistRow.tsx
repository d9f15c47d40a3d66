import { FileMusic, ListMusic, Sparkles } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { LibraryPlaylist } from '../../shared/music-library.ts';
import { sendToPlayerMenu } from '../shell/adding.ts';
import { startDrag } from '../shell/dragging.ts';
import { focusSidebar } from '../shell/panes.ts';
import { SidebarRow } from '../shell/SidebarRow.tsx';
import { deletePlaylist, editSmartPlaylist, exportPlaylist, renamePlaylist } from './actions.tsx';

const icons = { file: FileMusic, stored: ListMusic, smart: Sparkles };

/** A playlist of the library in the sidebar. One that is the user's own file cannot be changed. */
export function PlaylistRow({ path, list }: { path: string; list: LibraryPlaylist }): ReactNode {
  const { id, name, kind, tracks } = list;
  const isStored = kind !== 'file';

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'F2') renamePlaylist(list);
    else if (event.key === 'Delete' || event.key === 'Backspace') {
      flushSync(() => deletePlaylist(list));
      focusSidebar();
    } else return;
    event.preventDefault();
  }

  return (
    <SidebarRow
      place={{ area: 'library', path, part: { kind: 'list', id } }}
      icon={icons[kind]}
      label={name}
      count={tracks.length}
      target={kind === 'stored' ? { library: path, playlist: id } : undefined}
      draggable
      onDragStart={(event) => startDrag(event, { kind: 'list', source: path, id }, name)}
      onDoubleClick={() => isStored && renamePlaylist(list)}
      onKeyDown={isStored ? onKeyDown : undefined}
      menu={() => [
        ...sendToPlayerMenu(path, { lists: [id] }),
        { label: 'Export as M3U8…', run: () => exportPlaylist(list) },
        '-',
        kind === 'smart' && { label: 'Edit Rules…', run: () => editSmartPlaylist(list) },
        isStored && { label: 'Rename…', keys: 'F2', run: () => renamePlaylist(list) },
        isStored && { label: 'Delete', run: () => deletePlaylist(list) },
      ]}
    />
  );
}
