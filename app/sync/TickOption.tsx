import { Check, ChevronRight, Folder, ListMusic, Minus, Play, Star } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { countOf, formatBytes, formatDuration } from '../../shared/units.ts';
import { PlayerMarks, type Holder } from '../library/PlayerMarks.tsx';
import { Cover } from '../ui/Cover.tsx';
import { IconTile } from '../ui/Tile.tsx';
import { sizeOf, type Costs } from './budget.ts';
import type { TickState } from './chosen.ts';
import type { Tickable } from './tickables.ts';

interface Props extends ComponentProps<'div'> {
  /** The library's path. */
  source: string;
  item: Tickable;
  state: TickState;
  costs?: Costs;
  holders: Holder[];
  onOpen(): void;
}

/** An album as a tile, or anything else as a row, with the size that it will have on the player. */
export function TickOption(props: Props): ReactNode {
  const { source, item, state, costs, holders, onOpen, ...option } = props;
  const { kind, name, detail, tracks } = item;
  const isTrack = kind === 'tracks';
  const size = costs ? formatBytes(sizeOf(tracks, costs)) : '…';
  const count = countOf(tracks.length, 'track');
  const box = (
    <span className="tick-box">{state === 'mixed' ? <Minus /> : state && <Check />}</span>
  );
  const marks = <PlayerMarks holders={holders} tracks={tracks} />;
  // For the pointer only: the keyboard has Enter.
  const opener = (
    <span
      className="opener"
      title={isTrack ? 'Listen' : 'Show what is inside'}
      aria-hidden
      onClick={(event) => {
        event.stopPropagation();
        onOpen();
      }}
    >
      {isTrack ? <Play /> : <ChevronRight />}
    </span>
  );

  if (kind === 'albums') {
    return (
      <div className="option-tile" aria-checked={state} {...option}>
        <div className="album-art">
          <TickPicture source={source} item={item} />
          {box}
          {opener}
          {marks}
        </div>
        <strong className="truncate" title={name}>
          {name}
        </strong>
        <small className="truncate">{detail || '\u00a0'}</small>
        <small className="truncate">
          {size} · {count}
        </small>
      </div>
    );
  }
  return (
    <div className="option-row" aria-checked={state} {...option}>
      {box}
      <TickPicture source={source} item={item} />
      <div className="truncate" title={name}>
        {name}
        <small className="truncate">{detail}</small>
      </div>
      {marks}
      <small className="tick-figure">
        {isTrack ? formatDuration(tracks[0]?.durationMs ?? 0) : count}
      </small>
      <span className="tick-figure">{size}</span>
      {opener}
    </div>
  );
}

const icons = { folders: Folder, playlists: ListMusic, rating: Star };

export function TickPicture({ source, item }: Pick<Props, 'source' | 'item'>): ReactNode {
  const { kind, name, tracks } = item;
  if (kind === 'folders' || kind === 'playlists' || kind === 'rating') {
    return <IconTile icon={icons[kind]} />;
  }
  return <Cover source={source} track={tracks[0]} name={name} round={kind === 'artists'} />;
}
