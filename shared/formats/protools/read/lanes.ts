import type { Block } from '../blocks.ts';
import type { Entries, Layout } from '../layouts/layout.ts';
import type { Time } from '../layouts/times.ts';
import * as layouts from '../layouts/tracks.ts';
import type { Counts } from '../session.ts';
import { present, type SessionReader } from './session-reader.ts';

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
type ReadEntry = (reader: SessionReader, block?: Block) => Placement | undefined;

/** Reads a lane when it is asked for, so that a session's placements are never all in memory. */
export class LaneList {
  private readonly counted = new Set<number>();
  private readonly counts = { clipPlacements: 0, fadePlacements: 0 };

  constructor(
    private readonly reader: SessionReader,
    private readonly blocks: Entries['blocks'],
    private readonly layout: LaneLayout,
    private readonly readEntry: ReadEntry,
  ) {}

  get isEmpty(): boolean {
    return this.blocks.length === 0;
  }

  at(id: number): Lane | undefined {
    const { reader, layout, readEntry } = this;
    const lane = reader.read(layout, this.blocks[id]);
    const entries = reader.kept(layout, this.blocks[id], lane?.entries);
    const placements = present(entries.map((entry) => readEntry(reader, entry)));
    if (!this.counted.has(id)) {
      const fades = placements.filter(({ list }) => list === 'fades').length;
      this.counts.clipPlacements += placements.length - fades;
      this.counts.fadePlacements += fades;
      this.counted.add(id);
    }
    return lane && { name: lane.name, placements };
  }

  all(): Lane[] {
    return present(this.blocks.map((_, id) => this.at(id)));
  }

  /** Over every lane, also those that no playlist uses. */
  count(): Omit<Counts, 'midiNotes'> {
    for (const id of this.blocks.keys()) if (!this.counted.has(id)) this.at(id);
    return this.counts;
  }
}

export function audioLanesIn(reader: SessionReader, list?: Block): LaneList {
  return new LaneList(reader, reader.entriesOf(layouts.laneList, list), layouts.lane, readEntry);
}

/** The session's own, in whichever format it has them. */
export function audioLanesOf(reader: SessionReader): LaneList {
  const lanes = audioLanesIn(reader);
  if (!lanes.isEmpty) return lanes;
  return new LaneList(reader, reader.entriesOf(layouts.oldLaneList), layouts.oldLane, readOldEntry);
}

export function readMidiLanes(reader: SessionReader): Lane[] {
  const blocks = reader.entriesOf(layouts.midiLaneList);
  return new LaneList(reader, blocks, layouts.midiLane, readMidiEntry).all();
}

function readEntry(reader: SessionReader, block?: Block): Placement | undefined {
  const entry = reader.read(layouts.entry, block);
  return readPlacement(reader, entry?.isFade ? 'fades' : 'audio', entry?.placement);
}

function readMidiEntry(reader: SessionReader, block?: Block): Placement | undefined {
  return readPlacement(reader, 'midi', reader.read(layouts.midiEntry, block)?.placement);
}

function readOldEntry(reader: SessionReader, block?: Block): Placement | undefined {
  const entry = reader.read(layouts.oldEntry, block);
  const found = reader.read(layouts.oldPlacement, entry?.placement);
  if (!found) return undefined;
  const { inTicks, start, length } = found.span;
  return {
    list: entry?.isFade ? 'fades' : 'audio',
    id: found.id,
    position: { inTicks, value: start },
    length: { inTicks, value: length },
    muted: false,
  };
}

function readPlacement(
  reader: SessionReader,
  list: Placement['list'],
  block?: Block,
): Placement | undefined {
  const found = reader.read(layouts.placement, block);
  if (!found) return undefined;
  const { id, position, muted, isClipGroup } = found;
  return { list: isClipGroup && list !== 'fades' ? 'groups' : list, id, position, muted };
}
