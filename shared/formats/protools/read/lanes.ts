import type { Block } from '../blocks.ts';
import type { Entries, Layout } from '../layouts/layout.ts';
import type { Time } from '../layouts/times.ts';
import * as layouts from '../layouts/tracks.ts';
import { present, type Source } from './source.ts';

export interface Placement {
  /** The list that `id` counts in. */
  list: 'audio' | 'groups' | 'midi' | 'fades';
  id: number;
  /** A clip's start, or a fade's anchor. */
  position: Time;
  /** Only the oldest format stores one; elsewhere it is the clip's own. */
  length?: Time;
  muted: boolean;
}

/** One channel of a playlist. */
export interface Lane {
  name: string;
  placements: Placement[];
}

type LaneLayout = Layout<{ name: string; entries: Entries }>;

function readLanes(
  source: Source,
  blocks: Entries['blocks'],
  layout: LaneLayout,
  readEntry: (block: Block | undefined) => Placement | undefined,
): (Lane | undefined)[] {
  return blocks.map((block) => {
    const lane = source.read(layout, block);
    const entries = source.kept(layout, block, lane?.entries);
    return lane && { name: lane.name, placements: present(entries.map(readEntry)) };
  });
}

function readPlacement(
  source: Source,
  list: Placement['list'],
  block?: Block,
): Placement | undefined {
  const found = source.read(layouts.placement, block);
  if (!found) return undefined;
  const { id, position, muted, isClipGroup } = found;
  return { list: isClipGroup && list !== 'fades' ? 'groups' : list, id, position, muted };
}

export function readAudioLanes(
  source: Source,
  list = source.top(layouts.laneList),
): (Lane | undefined)[] {
  return readLanes(source, source.entriesOf(layouts.laneList, list), layouts.lane, (block) => {
    const entry = source.read(layouts.entry, block);
    return readPlacement(source, entry?.isFade ? 'fades' : 'audio', entry?.placement);
  });
}

export function readOldAudioLanes(source: Source): (Lane | undefined)[] {
  return readLanes(source, source.entriesOf(layouts.oldLaneList), layouts.oldLane, (block) => {
    const entry = source.read(layouts.oldEntry, block);
    const found = source.read(layouts.oldPlacement, entry?.placement);
    if (!found) return undefined;
    const { inTicks, start, length } = found.span;
    return {
      list: entry?.isFade ? 'fades' : 'audio',
      id: found.id,
      position: { inTicks, value: start },
      length: { inTicks, value: length },
      muted: false,
    };
  });
}

export function readMidiLanes(source: Source): Lane[] {
  const lanes = readLanes(
    source,
    source.entriesOf(layouts.midiLaneList),
    layouts.midiLane,
    (block) => readPlacement(source, 'midi', source.read(layouts.midiEntry, block)?.placement),
  );
  return present(lanes);
}
