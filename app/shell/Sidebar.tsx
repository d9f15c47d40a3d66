import { Cable, History, Plus, Podcast } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import type { SidebarState } from '../../shared/ipc.ts';
import { BinRow } from '../bin/BinPage.tsx';
import { PlayerSection } from '../players/PlayerSection.tsx';
import type { ListedPlayer } from '../players/store.ts';
import { SessionSection } from '../session/SessionSection.tsx';
import { LibrarySection } from '../library/LibrarySection.tsx';
import { showMenu } from '../ui/ContextMenu.tsx';
import { indexAfterKey } from '../ui/keys.ts';
import { WrapSection } from '../wrap/WrapSection.tsx';
import { run } from './commands.tsx';
import { SidebarHeading } from './SidebarHeading.tsx';
import { SidebarRow } from './SidebarRow.tsx';
import './sidebar.css';

export function Sidebar({
  sidebar,
  players,
}: {
  sidebar: SidebarState;
  players: ListedPlayer[];
}): ReactNode {
  return (
    <nav className="sidebar" aria-label="Sidebar" onKeyDown={moveFocus}>
      <div className="side-area">
        <SidebarHeading
          title="Players"
          icon={Plus}
          label="Open a player"
          onClick={(event) =>
            showMenu(
              'Open a player',
              [
                { label: 'Open a Folder as a Player…', run: () => run('open-folder') },
                { label: 'Set Up a Blank Player…', run: () => run('set-up') },
                { label: 'Try a Demo Player…', run: () => run('demo') },
              ],
              event.currentTarget,
            )
          }
        />
        {players.length === 0 && (
          <ul>
            <SidebarRow place={{ area: 'welcome' }} icon={Cable} label="None connected" />
          </ul>
        )}
        {players.map((player) => (
          <PlayerSection key={player.path} player={player} />
        ))}
      </div>

      <div className="side-area">
        <LibrarySection path={sidebar.library} />

        <div className="side-heading">
          <h2>On this computer</h2>
        </div>
        <ul>
          {sidebar.library !== undefined && (
            <SidebarRow place={{ area: 'podcasts' }} icon={Podcast} label="Podcasts and books" />
          )}
          <SidebarRow place={{ area: 'history' }} icon={History} label="History" />
          <BinRow />
        </ul>

        <SessionSection paths={sidebar.sessions} />
        <WrapSection />
      </div>
    </nav>
  );
}

function moveFocus(event: KeyboardEvent): void {
  if (event.altKey || event.defaultPrevented) return;
  const rows = [...event.currentTarget.querySelectorAll<HTMLElement>('.side-row')];
  const from = event.target as HTMLElement;
  const isBefore = (row: Node): boolean =>
    Boolean(row.compareDocumentPosition(from) & Node.DOCUMENT_POSITION_FOLLOWING);
  // From a button between two rows, down leads to the row after it and up to the one before.
  const between = !rows.includes(from) && event.key === 'ArrowDown';
  const index = rows.filter(isBefore).length - Number(between);
  const next = rows[indexAfterKey(event.key, index, rows.length) ?? -1];
  if (!next) return;
  event.preventDefault();
  next.focus();
  if (!next.classList.contains('side-action')) next.click();
}
