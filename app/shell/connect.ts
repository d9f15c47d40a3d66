import type { Events } from '../../shared/ipc.ts';
import { listsOf } from '../../shared/lists.ts';
import { call } from '../bridge.ts';
import { receiveJobs, receiveResult, useJobs } from '../jobs/store.ts';
import { followTracks, stopListening, useListening } from '../listening/store.ts';
import { useVolume } from '../listening/volume.ts';
import { receivePlayer, receiveSidebar, usePlayers } from '../players/store.ts';
import { useLibrary } from '../sync/store.ts';
import { attempt, complain } from '../ui/toasts.ts';
import { receiveFiles } from './adding.ts';
import { run } from './commands.tsx';
import { goTo, goToPlayer, usePlace } from './place.ts';

const listeners: { [Name in keyof Events]: (event: Events[Name]) => void } = {
  sidebar(sidebar) {
    const { source } = useListening.getState();
    const sources = [sidebar.library, ...sidebar.players.map(({ path }) => path)];
    if (source && !sources.includes(source)) stopListening();
    receiveSidebar(sidebar);
  },
  player(event) {
    receivePlayer(event);
    if (!event.progress) followTracks(event.path, event.view?.library.tracks);
  },
  library(state) {
    useLibrary.setState(state, true);
    if (state.library) followTracks(state.library.path, state.library.tracks);
  },
  jobs: receiveJobs,
  questions: (questions) => useJobs.setState({ questions }),
  result: receiveResult,
  fault: complain,
  command: run,
  opened({ files, player }) {
    if (player) goToPlayer(player);
    attempt(receiveFiles(files));
  },
};

/** Feeds the stores from the main process. */
export function connect(): void {
  window.cradle.listen((name, json) => listeners[name](JSON.parse(json) as never));
  usePlayers.subscribe(leaveWhatIsGone);
  attempt(call('ready', {}).then(({ volume }) => useVolume.setState({ volume })));
}

/** Also goes from the welcome page to the first player that arrives. */
function leaveWhatIsGone({ sidebar, contents }: ReturnType<typeof usePlayers.getState>): void {
  const { place } = usePlace.getState();
  if (!sidebar || place.area === 'session') return;
  if (place.area === 'library' && place.path === sidebar.library) return;
  if (place.area !== 'player' || !sidebar.players.some(({ path }) => path === place.path)) {
    const [first] = sidebar.players;
    return first ? goToPlayer(first.path) : goTo({ area: 'welcome' });
  }
  const { path, part } = place;
  const view = contents[path]?.view;
  if (!view || part.kind !== 'list') return;
  if (!listsOf(view.library, view.model.capabilities).some(({ id }) => id === part.id))
    goToPlayer(path);
}
