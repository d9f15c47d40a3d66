import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ChoiceEdit } from '../../shared/choice-calls.ts';
import type { EpisodeLimit } from '../../shared/choice.ts';
import type { MusicLibrary } from '../../shared/music-library.ts';
import type { PodcastsView } from '../../shared/podcast-calls.ts';
import { call } from '../bridge.ts';
import { Picture } from '../players/Picture.tsx';
import type { ListedPlayer } from '../players/store.ts';
import { previewSync } from '../sync/use-choice.ts';

interface Props {
  library: MusicLibrary;
  view: PodcastsView;
  players: ListedPlayer[];
  after(change: Promise<unknown>): void;
}

const none = 'no episodes';
const counts = [1, 2, 3, 5, 10, 20];
const orders = ['newest', 'oldest'] as const;

/** For each connected player: how many episodes of each show it gets. */
export function PlayerEpisodes({ library, view, players, after }: Props): ReactNode {
  if (players.length === 0) {
    return (
      <p className="player-episodes soft">Plug in a player to choose which episodes it gets.</p>
    );
  }

  const getsShows = (player: string): boolean =>
    view.shows.some((show) => show.players.includes(player));

  function choose(player: string, episodes: EpisodeLimit | undefined | typeof none): void {
    const tick = { kind: 'podcasts' as const, value: '' };
    const edits: ChoiceEdit[] =
      episodes === none ? [{ kind: 'leave-out', tick }] : [{ kind: 'set', options: { episodes } }];
    // Someone who asks for episodes, and has picked no show, means all shows.
    if (episodes !== none && !getsShows(player)) edits.push({ kind: 'tick', tick });
    after(call('editChoice', { player, edits }));
  }

  return players.map(({ path, name, model }) => {
    const limit = view.players.find((player) => player.path === path)?.episodes;
    // The command can set any number.
    const offered = [...new Set([...counts, limit?.count ?? 1])].sort((a, b) => a - b);
    const limits = orders.flatMap((order) => offered.map((count) => ({ order, count })));
    return (
      <div key={path} className="player-episodes">
        <Picture model={model} />
        <label>
          <span className="truncate">{name} gets</span>
          <select
            className="input"
            value={getsShows(path) ? wordsFor(limit) : none}
            onChange={({ target }) =>
              choose(
                path,
                target.value === none ? none : limits.find((one) => wordsFor(one) === target.value),
              )
            }
          >
            <option>{none}</option>
            {[undefined, ...limits].map((one) => (
              <option key={wordsFor(one)}>{wordsFor(one)}</option>
            ))}
          </select>
        </label>
        <button
          className="button"
          aria-label={`Sync ${name}…`}
          onClick={() => previewSync(path, library)}
        >
          <RefreshCw /> Sync…
        </button>
      </div>
    );
  });
}

function wordsFor(limit?: EpisodeLimit): string {
  if (!limit) return 'every unheard episode';
  const count = limit.count === 1 ? '' : `${limit.count} `;
  const noun = limit.count === 1 ? 'episode' : 'episodes';
  return limit.order === 'newest'
    ? `the newest ${count}${noun} of each show`
    : `the oldest ${count}unheard ${noun} of each show`;
}
