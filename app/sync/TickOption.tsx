import { Check, ChevronRight, Folder, ListMusic, Minus, Play, Podcast, Star } from 'lucide-react';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import type { Tick } from '../../shared/choice.ts';
import type { LibraryTrack } from '../../shared/music-library.ts';
import { countOf, formatBytes, formatDuration } from '../../shared/units.ts';
import { PlayerMarks, type Holder } from '../library/PlayerMarks.tsx';
import { Cover } from '../ui/Cover.tsx';
import { IconTile } from '../ui/Tile.tsx';
import type { Tickable, TickState } from './tickables.ts';

/** Why something is on the player or not, where its tick box does not tell. */
export const badges = {
  fill: { label: 'Fill', hint: 'It is not ticked. The fill brings it, unless you leave it out.' },
  leftOut: { label: 'Left out', hint: 'Neither a wider tick nor the fill brings it.' },
};

interface Props extends ComponentProps<'div'> {
  /** The library's path. */
  source: string;
  item: Tickable;
  state: TickState;
  badge?: keyof typeof badges;
  /** What each track of the library takes on the player. */
  sizes: Uint32Array;
  holders: Holder[];
  onOpen(): void;
  onMenu(place: Element): void;
}

/** An album as a tile, or anything else as a row, with the size that it will have on the player. */
export function TickOption(props: Props): ReactNode {
  const { source, item, state, badge, sizes, holders, onOpen, onMenu, ...option } = props;
  const { tick, name, detail, tracks } = item;
  const isTrack = tick.kind === 'track';
  const size = formatBytes(tracks.reduce((sum, { index }) => sum + (sizes[index] ?? 0), 0));
  const picture = <TickPicture source={source} kind={tick.kind} name={name} track={tracks[0]} />;
  const note = badge && (
    <span
      className="tick-badge"
      title={badges[badge].hint}
      onClick={(event) => {
        event.stopPropagation();
        onMenu(event.currentTarget);
      }}
    >
      {badges[badge].label}
    </span>
  );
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

  if (tick.kind === 'album') {
    return (
      <div className="option-tile" aria-checked={state} {...option}>
        <div className="album-art">
          {picture}
          {box}
          {opener}
          {note}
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
      {picture}
      <div className="truncate" title={name}>
        {name}
        <small className="truncate">{detail}</small>
      </div>
      {note}
      {marks}
      <small className="tick-figure">
        {isTrack ? formatDuration(tracks[0]?.durationMs ?? 0) : count}
      </small>
      <span className="tick-figure">{size}</span>
      {opener}
    </div>
  );
}

const icons: Partial<Record<Tick['kind'], LucideIcon>> = {
  path: Folder,
  playlist: ListMusic,
  rating: Star,
  podcasts: Podcast,
};

export function TickPicture(props: {
  source: string;
  kind: Tick['kind'];
  name: string;
  track?: LibraryTrack;
}): ReactNode {
  const { kind, ...cover } = props;
  const icon = icons[kind];
  return icon ? <IconTile icon={icon} /> : <Cover {...cover} round={kind === 'artist'} />;
}
