import { Ellipsis, FolderOpen, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { run } from '../shell/commands.tsx';
import { groupings } from '../shell/place.ts';
import { SidebarAction, SidebarHeading } from '../shell/SidebarHeading.tsx';
import { PartRow } from '../shell/SidebarRow.tsx';
import { showMenu } from '../ui/ContextMenu.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { editSmartPlaylist, libraryMenu, newPlaylist } from './actions.tsx';
import { PlaylistRow } from './PlaylistRow.tsx';
import { useLibrary } from './store.ts';

const title = 'Music library';
const choose = (): void => run('choose-library');

const newListMenu = [
  { label: 'New Playlist…', run: () => newPlaylist() },
  { label: 'New Smart Playlist…', run: () => editSmartPlaylist() },
];

export function LibrarySection({ path }: { path?: string }): ReactNode {
  const library = useLibrary((state) => state.library);
  if (path === undefined) {
    return (
      <section aria-label={title}>
        <SidebarHeading title={title} icon={Plus} label="Choose a music library" onClick={choose} />
        <ul>
          <SidebarAction
            icon={FolderOpen}
            label="Choose a folder…"
            tabIndex={-1}
            onClick={choose}
          />
        </ul>
      </section>
    );
  }
  const of = { area: 'library', path } as const;
  return (
    <section aria-label={title}>
      <SidebarHeading
        title={title}
        icon={Ellipsis}
        label="Library options"
        onClick={(event) => showMenu(title, libraryMenu(), event.currentTarget)}
      />
      <ul>
        <PartRow of={of} part={{ kind: 'all' }} count={library?.tracks.length} />
        {groupings.map((kind) => (
          <PartRow key={kind} of={of} part={{ kind }} />
        ))}
        {library && (
          <li className="side-heading minor">
            <h3>Playlists</h3>
            <IconButton
              icon={Plus}
              label="New playlist in the library"
              aria-haspopup="menu"
              onClick={(event) => showMenu('New', newListMenu, event.currentTarget)}
            />
          </li>
        )}
        {library?.playlists.map((list) => (
          <PlaylistRow key={list.id} path={path} list={list} />
        ))}
      </ul>
    </section>
  );
}
