import type { Clock } from '../../shared/formats/protools/clock.ts';
import type { OpenedSession } from '../../shared/formats/protools/opened.ts';
import type { Playback } from './playback/playback.ts';
import type { TimelineTarget } from './timeline/rows.ts';

export const pageNames = {
  overview: 'Overview',
  timeline: 'Timeline',
  versions: 'Versions',
  tracks: 'Tracks',
  clips: 'Clips',
  markers: 'Markers',
  tempo: 'Tempo',
  plugIns: 'Plug-ins',
  files: 'Audio files',
  io: 'I/O',
  blocks: 'Blocks',
};

export type Page = keyof typeof pageNames;

export interface TableProps {
  session: OpenedSession;
  clock: Clock;
  playback: Playback;
  /** Shows something on the timeline. */
  reveal(target: TimelineTarget): void;
}
