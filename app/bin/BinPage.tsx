import { FolderSearch, Info, Trash2, X } from 'lucide-react';
import { useEffect, useMemo, useState, type MouseEvent, type ReactNode } from 'react';
import { binDays, type BinTrack } from '../../shared/bin.ts';
import { groupBy } from '../../shared/lists.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { submit } from '../jobs/store.ts';
import { connectedPlayers } from '../players/store.ts';
import { SidebarRow } from '../shell/SidebarRow.tsx';
import { showMenu } from '../ui/ContextMenu.tsx';
import { Cover } from '../ui/Cover.tsx';
import { closeDialog, Dialog, showDialog } from '../ui/Dialog.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { Notice } from '../ui/Notice.tsx';
import { PageHeader } from '../ui/PageHeader.tsx';
import { PendingPage } from '../ui/PendingPage.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { plain, searchFor } from '../ui/search.ts';
import { SearchField } from '../ui/SearchField.tsx';
import { IconTile } from '../ui/Tile.tsx';
import { attempt } from '../ui/toasts.ts';
import { readBin, useBin } from './store.ts';
import './bin.css';

const albumsAtFirst = 40;
const tracksAtFirst = 30;

const dayFormat = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long' });

export function BinRow(): ReactNode {
  const tracks = useBin(({ bin }) => bin?.tracks);
  const size = tracks?.length ? sizeOf(tracks) : undefined;
  return <SidebarRow place={{ area: 'bin' }} icon={Trash2} label="Bin" count={size} />;
}

/** The tracks that have left a player, by album, the latest first. */
export function BinPage(): ReactNode {
  const { bin, fault } = useBin();
  const [query, setQuery] = useState('');
  const [shown, setShown] = useState(albumsAtFirst);
  const albums = useMemo(() => albumsOf(bin?.tracks ?? [], query.trim()), [bin, query]);
  // The command may have been at work meanwhile.
  useEffect(() => {
    readBin();
    window.addEventListener('focus', readBin);
    return () => window.removeEventListener('focus', readBin);
  }, []);
  if (!bin) {
    return (
      <PendingPage
        name="Bin"
        picture={<Trash2 />}
        loading="Reading the bin…"
        failed="The bin cannot be read"
        fault={fault}
      >
        <button className="button" onClick={readBin}>
          Try Again
        </button>
      </PendingPage>
    );
  }
  const { tracks, notices } = bin;
  const isEmpty = tracks.length === 0;
  return (
    <>
      <PageHeader
        picture={<IconTile icon={Trash2} />}
        title="Bin"
        facts={[
          countOf(tracks.length, 'track'),
          !isEmpty && sizeOf(tracks),
          `kept for ${binDays} days`,
        ]}
      >
        <SearchField label="Search" value={query} onSearch={setQuery} />
        <button className="button" disabled={isEmpty} onClick={() => askToDelete(tracks)}>
          Empty Bin…
        </button>
      </PageHeader>
      <div className="notices">
        {notices.map((notice) => (
          <Notice key={notice} icon={Info} warning>
            {notice}
          </Notice>
        ))}
      </div>
      {albums.length === 0 ? (
        <Placeholder picture={<Trash2 />} title={isEmpty ? 'The bin is empty' : 'Nothing found'}>
          {isEmpty && (
            <p>
              Before the last copy of a track leaves a player, Cradle saves it here, with its stars
              and its places in playlists.
            </p>
          )}
        </Placeholder>
      ) : (
        <div className="bin">
          {albums.slice(0, shown).map(([key, members]) => (
            <BinAlbum key={key} tracks={members} />
          ))}
          {albums.length > shown && (
            <button className="button" onClick={() => setShown(shown * 4)}>
              Show More Albums
            </button>
          )}
        </div>
      )}
    </>
  );
}

function albumsOf(tracks: BinTrack[], query: string): [string, BinTrack[]][] {
  const matches = searchFor(query);
  const found = tracks.filter(({ title, artist, album }) =>
    matches(plain(`${title} ${artist} ${album}`)),
  );
  const albums = groupBy(
    found,
    (track) => `${track.album}\n${track.player.identity}\n${dayOf(track)}`,
  );
  // The bin lists the latest first, and an album's tracks left in their order.
  return [...albums].map(([key, members]) => [key, members.reverse()]);
}

function BinAlbum({ tracks }: { tracks: BinTrack[] }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const [first] = tracks;
  if (!first) return null;
  const name = first.album || 'No album';
  const isShared = (field: 'artist' | 'reason'): boolean =>
    tracks.every((track) => track[field] === first[field]);
  const facts = [
    isShared('artist') && first.artist,
    `left the ${first.player.name || 'player'} on ${dayOf(first)}`,
    sizeOf(tracks),
  ];
  return (
    <section className="bin-album" aria-label={name}>
      <header>
        <Cover source="" name={name} />
        <div>
          <h2 className="truncate">{name}</h2>
          <small>{facts.filter(Boolean).join(' · ')}</small>
          {isShared('reason') && <small>{first.reason}</small>}
        </div>
        {tracks.length > 1 && (
          <button
            className="button"
            aria-haspopup="menu"
            onClick={(event) => offerPlayers(tracks, event)}
          >
            Restore All
          </button>
        )}
      </header>
      <ul>
        {tracks.slice(0, showsAll ? undefined : tracksAtFirst).map((track) => (
          <li key={track.id}>
            <span className="truncate" title={track.title}>
              {track.title}
              {!isShared('artist') && <span className="soft"> · {track.artist}</span>}
              {!isShared('reason') && <small className="truncate">{track.reason}</small>}
            </span>
            <button
              className="button quiet"
              aria-label={`Restore “${track.title}”`}
              aria-haspopup="menu"
              onClick={(event) => offerPlayers([track], event)}
            >
              Restore
            </button>
            <IconButton
              icon={FolderSearch}
              label={`Show the file of “${track.title}”`}
              onClick={() => attempt(call('showInBin', { id: track.id }))}
            />
            <IconButton
              icon={X}
              label={`Delete “${track.title}” for good`}
              onClick={() => askToDelete([track])}
            />
          </li>
        ))}
      </ul>
      {!showsAll && tracks.length > tracksAtFirst && (
        <button className="button quiet" onClick={() => setShowsAll(true)}>
          Show All {countOf(tracks.length, 'Track')}
        </button>
      )}
    </section>
  );
}

function offerPlayers(tracks: BinTrack[], { currentTarget }: MouseEvent): void {
  const ids = tracks.map(({ id }) => id);
  const players = connectedPlayers().map(({ path, name }) => ({
    label: `Restore to ${name}`,
    run: () => submit(path, { kind: 'restore-tracks', ids }),
  }));
  const none = { label: 'Plug in a player first', disabled: true };
  showMenu('Restore', players.length > 0 ? players : [none], currentTarget);
}

/** Names the tracks, so that one which reaches the bin while the question stands is spared. */
function askToDelete(tracks: BinTrack[]): void {
  const [only, another] = tracks;
  function run(): void {
    closeDialog();
    attempt(call('emptyBin', { ids: tracks.map(({ id }) => id) }).finally(readBin));
  }
  showDialog(
    <Dialog
      title={`Delete ${another ? countOf(tracks.length, 'track') : `“${only?.title}”`} for good?`}
      action={{ label: 'Delete', destructive: true, run }}
    >
      <p>
        The bin may hold the only {another ? 'copies' : 'copy'}. Deleting frees {sizeOf(tracks)} on
        this computer, and cannot be undone.
      </p>
    </Dialog>,
  );
}

function dayOf({ removedAt }: BinTrack): string {
  return dayFormat.format(Date.parse(removedAt) || 0);
}

function sizeOf(tracks: BinTrack[]): string {
  return formatBytes(tracks.reduce((sum, { bytes }) => sum + bytes, 0));
}
