import { call } from '../bridge.ts';
import { connectedPlayers } from '../players/store.ts';
import { goTo, goToPlayer, usePlace } from '../shell/place.ts';
import { useOpenings } from './store.ts';
import { clearMarks, useMarks, type Marks } from './versions/store.ts';

/** Reads it afresh even if it is in view: Pro Tools may have saved it since. */
export function openSession(path: string): void {
  clearMarks();
  useOpenings.setState(({ openings }) => ({ openings: openings + 1 }));
  goTo({ area: 'session', path });
}

/** Opens the later version, unless it is the one that is `shown`. */
export function showOnTimeline(marks: Marks, shown: string): void {
  if (marks.after !== shown) openSession(marks.after);
  useMarks.setState({ marks });
}

/** Closes it too, because the page may no longer name a session that has left the list. */
export function forgetSession(path: string): Promise<void> {
  const { place } = usePlace.getState();
  if (place.area === 'session' && place.path === path) {
    const [player] = connectedPlayers();
    if (player) goToPlayer(player.path);
    else goTo({ area: 'welcome' });
  }
  return call('forgetSession', { path });
}
