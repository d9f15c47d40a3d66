import type { Events } from '../../shared/ipc.ts';
import { listsOf } from '../../shared/lists.ts';
import { followBin } from '../bin/store.ts';
import { call, listen, onEvent } from '../bridge.ts';
import { receiveJobs, receiveResult, useJobs } from '../jobs/store.ts';
import { receiveLibrary, receiveLibraryStatus, useLibrary } from '../library/store.ts';
import { followTracks, stopListening, useListening } from '../listening/store.ts';
import { useVolume } from '../listening/volume.ts';
import { isStranger, receiveComparison } from '../meeting/store.ts';
import { receivePlayer, receiveSidebar, usePlayers } from '../players/store.ts';
import { attempt, complain } from '../ui/toasts.ts';
import { receiveFiles } from './adding.ts';
import { run } from './commands.tsx';
import { followPlayerSteps } from './history.ts';
import { allTracks, goTo, goToPlayer, playerAt, usePlace } from './place.ts';

const listeners: { [Name in keyof Events]?: (event: Events[Name]) => void } = {
  sidebar(sidebar) {
    const { source } = useListening.getState();
    const sources = [sidebar.library, ...sidebar.players.map(({ path }) => path)];
    if (source && !sources.includes(source)) stopListening();
    receiveSidebar(sidebar);
    followPlayerSteps(sidebar);
  },
  player(event) {
    receivePlayer(event);
    if (!event.progress) followTracks(event.path, event.view?.contents.tracks);
  },
  comparison: receiveComparison,
  libraryStatus: receiveLibraryStatus,
  library(update) {
    receiveLibrary(update);
    const { library } = useLibrary.getState();
    if (library && update.files) followTracks(library.path, library.tracks);
  },
  jobs: receiveJobs,
  questions: (questions) => useJobs.setState({ questions }),
  result: receiveResult,
  fault: complain,
  command: run,
  opened({ files, player }) {
    if (player) goToPlayer(player);
    // It may have turned out since to be the card of another player.
    leaveWhatIsGone(usePlayers.getState());
    attempt(receiveFiles(files));
  },
};

/** Feeds the stores from the main process. */
export function connect(): void {
  for (const [name, listener] of Object.entries(listeners)) {
    onEvent(name as keyof Events, listener as (event: unknown) => void);
  }
  listen();
  followBin();
  usePlayers.subscribe(leaveWhatIsGone);
  usePlayers.subscribe(greetNewStranger);
  useLibrary.subscribe(leaveDeletedPlaylist);
  attempt(call('ready', {}).then(({ volume }) => useVolume.setState({ volume })));
}

function leaveDeletedPlaylist({ library }: ReturnType<typeof useLibrary.getState>): void {
  const { place } = usePlace.getState();
  if (!library || place.area !== 'library' || place.part.kind !== 'list') return;
  const { id } = place.part;
  if (!library.playlists.some((list) => list.id === id)) goTo({ ...place, part: allTracks });
}

/** Also goes from the welcome page to the first player that arrives. */
function leaveWhatIsGone({ sidebar, contents }: ReturnType<typeof usePlayers.getState>): void {
  const { place } = usePlace.getState();
  if (!sidebar || ['session', 'history', 'bin'].includes(place.area)) return;
  if (place.area === 'podcasts' && sidebar.library !== undefined) return;
  if (place.area === 'library' && place.path === sidebar.library) return;
  if (!sidebar.players.some(({ path }) => path === playerAt(place))) {
    const [first] = sidebar.players;
    return first ? goToPlayer(first.path) : goTo({ area: 'welcome' });
  }
  if (place.area !== 'player') return;
  const { path, part } = place;
  const view = contents[path]?.view;
  if (!view || part.kind !== 'list') return;
  if (!listsOf(view.contents, view.model.capabilities).some(({ id }) => id === part.id))
    goToPlayer(path);
}

/** A player that Cradle has never met opens on its comparison, unless the user is busy elsewhere. */
function greetNewStranger(
  { sidebar, contents }: ReturnType<typeof usePlayers.getState>,
  before: ReturnType<typeof usePlayers.getState>,
): void {
  const { place } = usePlace.getState();
  if (!sidebar?.library || place.area !== 'player' || place.part.kind !== 'all') return;
  const { path } = place;
  if (!before.contents[path]?.view && isStranger(contents[path]?.view))
    goTo({ area: 'meeting', path });
}
