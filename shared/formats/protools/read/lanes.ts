import type { Block } from '../blocks.ts';
import type { Entries, Layout } from '../layouts/layout.ts';
import type { Time } from '../layouts/times.ts';
import * as layouts from '../layouts/tracks.ts';
import type { Counts } from '../session.ts';
import { present, survivorsOf, type SessionReader } from './session-reader.ts';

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
  /** With undefined wherever damage has taken one or more. */
  placements: (Placement | undefined)[];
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

  at(id: number): Lane | undefined {
    const { reader, layout, readEntry } = this;
    const lane = reader.read(layout, this.blocks[id]);
    const entries = reader.kept(layout, this.blocks[id], lane?.entries);
    const placements = withGapsMarked(entries).map((entry) => readEntry(reader, entry));
    if (!this.counted.has(id)) {
      for (const { list } of present(placements))
        this.counts[list === 'fades' ? 'fadePlacements' : 'clipPlacements']++;
      this.counted.add(id);
    }
    return lane && { name: lane.name, placements };
  }

  all(): Lane[] {
    return present(this.blocks.map((_, id) => this.at(id)));
  }

  /** Those that have not been asked for yet. */
  unread(): Lane[] {
    return present(this.blocks.map((_, id) => (this.counted.has(id) ? undefined : this.at(id))));
  }

  /** Over every lane, also those that no playlist uses. */
  count(): Omit<Counts, 'midiNotes'> {
    this.unread();
    return this.counts;
  }
}

/** The entries that survive, each followed by undefined if the one after it is lost. */
function withGapsMarked(entries: Entries): (Block | undefined)[] {
  if (entries.lost === 0) return entries.blocks;
  const blocks = survivorsOf(entries);
  // Only a list that was counted from the back is known to have its last entry.
  const last = entries.blocks.includes(undefined) ? entries.blocks.at(-1) : undefined;
  return [
    undefined,
    ...blocks.flatMap((block, index) =>
      blocks[index + 1]?.offset === block.end || block === last ? [block] : [block, undefined],
    ),
  ];
}

export function audioLanesIn(reader: SessionReader, list: Block): LaneList {
  const { blocks } = reader.entriesOf(layouts.laneList, list);
  return new LaneList(reader, blocks, layouts.lane, readEntry);
}

/** The session's own, in whichever format it has them. */
export function audioLanesOf(reader: SessionReader): LaneList {
  const { blocks } = reader.listedEntriesOf(layouts.laneList, layouts.lane);
  if (blocks.length > 0) return new LaneList(reader, blocks, layouts.lane, readEntry);
  const old = reader.listedEntriesOf(layouts.oldLaneList, layouts.oldLane);
  return new LaneList(reader, old.blocks, layouts.oldLane, readOldEntry);
}

export function readMidiLanes(reader: SessionReader): Lane[] {
  const blocks = survivorsOf(reader.listedEntriesOf(layouts.midiLaneList, layouts.midiLane));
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
