import { create } from 'zustand';
import type { LibraryStatus } from '../../shared/library-calls.ts';
import { unpackFiles } from '../../shared/music-library.ts';
import type { LibraryUpdate, MusicLibrary } from '../../shared/music-library.ts';

interface LibraryState {
  status: LibraryStatus;
  /** With the edits that are on their way already made. */
  library?: MusicLibrary;
}

export const useLibrary = create<LibraryState>(() => ({ status: { isRead: false } }));

let editsOnTheirWay = 0;
let lastUpdate: LibraryUpdate | undefined;

export function receiveLibraryStatus(status: LibraryStatus): void {
  useLibrary.setState(({ library, status: before }) => ({
    status,
    library:
      String(before.folders) === String(status.folders) && !status.isWithdrawn
        ? library
        : undefined,
  }));
}

export function receiveLibrary(update: LibraryUpdate): void {
  const { files, revision, ratings, playlists } = update;
  const path = useLibrary.getState().status.folder;
  lastUpdate = { revision, ratings, playlists };
  if (path === undefined) return;
  if (files === undefined) return showStored();
  useLibrary.setState({ library: { ...unpackFiles(files, ratings), path, revision, playlists } });
}

/** Shows `predicted` until `saving`, and any other edit that is on its way, has ended. */
export async function showWhileSaving(
  predicted: MusicLibrary,
  saving: Promise<void>,
): Promise<void> {
  useLibrary.setState({ library: predicted });
  editsOnTheirWay++;
  try {
    await saving;
  } finally {
    editsOnTheirWay--;
    showStored();
  }
}

/** What has not changed stays the same object, so that the page need not work it out again. */
function showStored(): void {
  const { library } = useLibrary.getState();
  if (!library || !lastUpdate || editsOnTheirWay > 0) return;
  const { revision, ratings, playlists } = lastUpdate;
  const rated = library.tracks.map((track) => {
    const rating = Number(ratings[track.index]);
    return rating === track.rating ? track : { ...track, rating };
  });
  const isSame = rated.every((track, index) => track === library.tracks[index]);
  useLibrary.setState({
    library: { ...library, revision, playlists, tracks: isSame ? library.tracks : rated },
  });
}
