import { Check, Play } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import type { MusicLibrary } from '../../shared/music-library.ts';
import type { EpisodeStatus, ShownEpisode, ShownShow } from '../../shared/podcast-calls.ts';
import { countOf, formatDuration } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { listen } from '../listening/store.ts';
import { Picture } from '../players/Picture.tsx';
import type { ListedPlayer } from '../players/store.ts';
import { record } from '../shell/history.ts';
import { tracksWithIds } from '../tracks/groups.ts';
import { Choice } from '../ui/Choice.tsx';
import { Cover } from '../ui/Cover.tsx';
import { OptionGrid } from '../ui/OptionGrid.tsx';

interface Props {
  library: MusicLibrary;
  shows: ShownShow[];
  players: ListedPlayer[];
  after(change: Promise<unknown>): void;
}

const rows = { rowHeight: 46 };
const statusNames: Record<EpisodeStatus, string> = { new: 'New', begun: 'Begun', heard: 'Heard' };
const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeZone: 'UTC' });

/** The shows at the left, and the episodes of one of them. */
export function Shows({ shows, ...props }: Props): ReactNode {
  const [name, setName] = useState<string>();
  const active = Math.max(
    0,
    shows.findIndex((show) => show.name === name),
  );
  const show = shows[active];
  return (
    <div className="shows">
      <OptionGrid
        className="show-list"
        aria-label="Shows"
        items={shows}
        layout={rows}
        active={active}
        onMove={(show) => setName(show.name)}
        onKey={() => false}
      >
        {({ name, episodes }, option, index) => (
          <div
            key={name}
            className="option-row"
            aria-selected={index === active}
            onClick={() => setName(name)}
            {...option}
          >
            <Cover
              source={props.library.path}
              track={episodes[0] && { id: episodes[0].id, album: name }}
              name={name}
            />
            <div className="truncate" title={name}>
              {name}
              <small className="truncate">
                {unheardOf(episodes).length} of {episodes.length} to hear
              </small>
            </div>
          </div>
        )}
      </OptionGrid>
      {show && <Episodes key={show.name} show={show} {...props} />}
    </div>
  );
}

function Episodes(props: Omit<Props, 'shows'> & { show: ShownShow }): ReactNode {
  const { library, show, players, after } = props;
  const { name, episodes } = show;
  const [cursor, setCursor] = useState(0);
  const active = Math.min(cursor, episodes.length - 1);
  const unheard = unheardOf(episodes);

  function mark(some: ShownEpisode[], status: 'new' | 'heard'): void {
    const tracks = some.map(({ id }) => id);
    const markAs = (status: 'new' | 'heard') => (): void =>
      after(call('markEpisodes', { tracks, status }));
    const what = some.length === 1 ? `“${some[0]?.title}”` : countOf(some.length, 'Episode');
    const [redo, undo] = [markAs(status), markAs(status === 'new' ? 'heard' : 'new')];
    record({ label: `Mark ${what} as ${statusNames[status]}`, undo, redo });
    redo();
  }
  const toggle = (episode: ShownEpisode): void =>
    mark([episode], episode.status === 'heard' ? 'new' : 'heard');
  const play = ({ id }: ShownEpisode): void =>
    listen(library.path, tracksWithIds(library.tracks, [id]), 0);
  function take(player: string, isTaken: boolean): void {
    const tick = { kind: 'show' as const, value: name };
    after(call('editChoice', { player, edits: [{ kind: isTaken ? 'tick' : 'leave-out', tick }] }));
  }
  function onKey({ key }: KeyboardEvent): boolean {
    const episode = episodes[active];
    if (key === ' ' && episode) toggle(episode);
    else if (key === 'Enter' && episode) play(episode);
    else return false;
    return true;
  }

  return (
    <section className="episodes" aria-label={name}>
      <div className="episodes-head">
        <h2 className="truncate" title={name}>
          {name}
        </h2>
        {players.map((player) => (
          <Choice
            key={player.path}
            type="checkbox"
            label={`Put on ${player.name}`}
            checked={show.players.includes(player.path)}
            onChange={({ target }) => take(player.path, target.checked)}
          />
        ))}
        {unheard.length > 0 && (
          <button className="button quiet" onClick={() => mark(unheard, 'heard')}>
            Mark All as Heard
          </button>
        )}
      </div>
      <OptionGrid
        className="episode-list"
        aria-label={`${countOf(episodes.length, 'episode')} of ${name}`}
        aria-description="Space marks an episode as heard or as new. Enter plays it."
        aria-multiselectable
        items={episodes}
        layout={rows}
        active={active}
        onMove={(_, index) => setCursor(index)}
        onKey={onKey}
      >
        {(episode, option, index) => (
          <div
            key={episode.id}
            className="option-row"
            data-status={episode.status}
            aria-checked={episode.status === 'heard'}
            onClick={() => setCursor(index)}
            {...option}
          >
            {/* These two are for the pointer only: the keyboard has Space and Enter. */}
            <span
              className="heard-box"
              title={episode.status === 'heard' ? 'Mark as new' : 'Mark as heard'}
              aria-hidden
              onClick={() => toggle(episode)}
            >
              {episode.status === 'heard' && <Check />}
            </span>
            <div className="truncate" title={episode.title}>
              {episode.title}
              <small className="truncate">
                {dates.format(new Date(episode.date))} · {formatDuration(episode.durationMs)}
              </small>
            </div>
            {players
              .filter(({ path }) => episode.players.includes(path))
              .map(({ path, name, model }) => (
                <span
                  key={path}
                  className="mark"
                  role="img"
                  aria-label={`On ${name}`}
                  title={`On ${name}`}
                >
                  <Picture model={model} />
                </span>
              ))}
            <span className="episode-status">{statusNames[episode.status]}</span>
            <span className="opener" title="Listen" aria-hidden onClick={() => play(episode)}>
              <Play />
            </span>
          </div>
        )}
      </OptionGrid>
    </section>
  );
}

function unheardOf(episodes: ShownEpisode[]): ShownEpisode[] {
  return episodes.filter(({ status }) => status !== 'heard');
}
