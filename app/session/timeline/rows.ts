import type { Clock } from '../../../shared/formats/protools/clock.ts';
import type {
  Clip,
  Fade,
  Marker,
  Playlist,
  Session,
  Track,
} from '../../../shared/formats/protools/session.ts';
import { shownTracks } from '../../../shared/formats/protools/unplaced.ts';
import { describeTempo, notKnown } from '../../../shared/formats/protools/words.ts';

/** What is picked on the timeline, or to be shown on it. */
export interface TimelineTarget {
  /** A track stands for its active playlist. */
  playlist?: Playlist;
  clip?: Clip;
  marker?: Marker;
  position?: number;
}

/** A clip or fade and those of the same place on the channels below, drawn as one. */
export interface Span<Item> {
  item: Item;
  lastChannel: number;
  /** `item` first. */
  channels: Item[];
}

export interface TimelineRow {
  track: Track;
  /** The track's position in the session. */
  index: number;
  playlist: Playlist;
  /** In order of start. */
  clips: (Span<Clip> & { name: string })[];
  fades: Span<Fade>[];
  channels: number;
  hue: number;
  top: number;
  height: number;
}

/** Of a track with clips, in pixels. */
export const laneHeights = [58, 100, 180];

const hues = [212, 168, 38, 345, 268, 110, 18, 192];

function joinChannels<Item extends Clip | Fade>(items: Item[]): Span<Item>[] {
  const spans: Span<Item>[] = [];
  const open = new Map<string, Span<Item>>();
  for (const item of items) {
    const place = `${item.kind} ${item.start} ${item.length}`;
    const above = open.get(place);
    if (above?.lastChannel === item.channel - 1) {
      above.lastChannel++;
      above.channels.push(item);
    } else {
      const span = { item, lastChannel: item.channel, channels: [item] };
      open.set(place, span);
      spans.push(span);
    }
  }
  return spans.sort((one, other) => one.item.start - other.item.start);
}

/** A row for each track, and if wanted one below it for each of its other playlists. */
export function rowsOf(session: Session, withAlternates: boolean, laneSize = 0): TimelineRow[] {
  let bottom = 0;
  return shownTracks(session).flatMap((track, index) =>
    [track, ...(withAlternates ? track.alternates : [])].map((playlist): TimelineRow => {
      const top = bottom;
      const isFull = playlist.clips.length > 0 && (playlist === track || laneSize > 0);
      const height = isFull ? (laneHeights[laneSize] as number) : 40;
      bottom += height;
      const clips = joinChannels(playlist.clips).map((span) => {
        const { name, channel } = span.item;
        return { ...span, name: span.lastChannel > channel ? name.replace(/\.L$/, '') : name };
      });
      const channels = playlist.clips.reduce(
        (most, clip) => Math.max(most, clip.channel),
        track.kind === 'audio' ? (track.channels ?? 1) : 1,
      );
      const hue = hues[index % hues.length] as number;
      return {
        track,
        index,
        playlist,
        clips,
        fades: joinChannels(playlist.fades),
        channels,
        hue,
        top,
        height,
      };
    }),
  );
}

export interface RulerEvent {
  position: number;
  kind: 'Tempo' | 'Meter' | 'Key';
  value: string;
}

/** The tempo, meter and key events in order of time, with the defaults where there are none. */
export function changesOf({ keys, lost = [] }: Session, { map }: Clock): RulerEvent[] {
  const at = (tick: number, kind: RulerEvent['kind'], value: string): RulerEvent => ({
    position: map.sampleAt(tick),
    kind,
    value,
  });
  return [
    ...map.tempos.map((tempo) =>
      at(tempo.tick, 'Tempo', lost.includes('tempo') ? `Tempo ${notKnown}` : describeTempo(tempo)),
    ),
    ...map.meters.map(({ tick, numerator, denominator }) =>
      at(
        tick,
        'Meter',
        lost.includes('meter') ? `Meter ${notKnown}` : `${numerator}/${denominator}`,
      ),
    ),
    ...keys.map((key) => at(key.tick, 'Key', key.name)),
  ].sort((one, other) => one.position - other.position);
}

/** How far the timeline reaches: past the last clip, fade and marker. */
export function extentOf(session: Session): number {
  const ends = [
    ...session.markers.map(({ position, end }) => Math.max(position, end)),
    ...[...session.tracks.flatMap(({ alternates }) => alternates), ...(session.unplaced ?? [])]
      .flatMap(({ clips }) => clips)
      .map(({ start, length }) => start + length),
  ];
  const last = ends.reduce((most, end) => Math.max(most, end), session.length);
  return Math.max(last * 1.03, session.sampleRate * (last > 0 ? 1 : 60));
}
