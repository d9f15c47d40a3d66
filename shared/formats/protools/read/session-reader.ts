import { countOf } from '../../../units.ts';
import { payloadOf, typeName, type Block } from '../blocks.ts';
import { openContainer, type Container } from '../container.ts';
import { Cursor } from '../cursor.ts';
import { Holes } from '../holes.ts';
import * as audio from '../layouts/audio.ts';
import { isDamage } from '../layouts/field.ts';
import type { Entries, Layout } from '../layouts/layout.ts';
import { ioPathList, plugInList } from '../layouts/mixer.ts';
import * as music from '../layouts/music.ts';
import { metadataList } from '../layouts/settings.ts';
import * as tracks from '../layouts/tracks.ts';
import { ReadLimits, costs } from '../limits.ts';
import { offsetTableType, readOffsetTable } from './offset-table.ts';

const maxWarnings = 50;
const maxNamedHoles = 3;

const typesOf = (...layouts: Layout[]): Set<number> => new Set(layouts.map(({ type }) => type));

/** These also occur inside other blocks, where they mean something else. */
const alsoNested = typesOf(
  ...[tracks.laneList, tracks.midiLaneList, metadataList],
  ...[music.tempoMap, music.meterMap, music.keyList, music.markerList],
);
const onlyTopLevel = typesOf(
  ...[audio.fileList, audio.clipList, audio.oldClipList, audio.groupList, audio.gainList],
  ...[audio.fadeList, audio.oldFadeList, music.midiData, music.midiClipList, plugInList],
  ...[ioPathList, tracks.playlistList, tracks.detailList, tracks.oldDetailList],
);

/** A session file being read. A block that is damaged reads as undefined and leaves a warning. */
export class SessionReader {
  readonly container: Container;
  readonly limits = new ReadLimits();
  readonly cursor: Cursor;
  readonly holes: Holes;
  /** The blocks that did not fit their layout, in or out of a hole. */
  private readonly misfits = new Holes();
  private readonly topLevel = new Map<number, Block>();
  private readonly offsets: Map<number, number[]>;
  private readonly said = new Set<string>();

  constructor(file: Uint8Array) {
    this.container = openContainer(file);
    const { finder, blocks, holes } = this.container;
    this.holes = holes;
    this.cursor = new Cursor(finder, this.limits, holes);
    const table = blocks.findLast(({ type }) => type === offsetTableType);
    this.offsets = table ? readOffsetTable(finder, table, holes) : new Map<number, number[]>();
    // After a gap, the children of a lost block pass for top-level ones.
    let isSure = true;
    blocks.forEach((block, index) => {
      const { type, offset } = block;
      const isListed = this.offsets.get(type)?.[0] === offset;
      const follows = offset === (blocks[index - 1]?.end ?? offset);
      isSure = isListed || onlyTopLevel.has(type) || (isSure && follows);
      if (!this.topLevel.has(type) && (isSure || !alsoNested.has(type)))
        this.topLevel.set(type, block);
    });
  }

  warn(message: string): void {
    if (this.said.size <= maxWarnings) this.said.add(message);
  }

  warnings(): string[] {
    const said = [...this.describeHoles(), ...this.said];
    if (said.length <= maxWarnings) return said;
    return [...said.slice(0, maxWarnings), 'There is more damage.'];
  }

  get isDamaged(): boolean {
    return this.holes.all.length + this.said.size > 0;
  }

  /** Whether all that has been read of a block so far was as it should be. */
  isWhole(block: Block): boolean {
    return !this.holes.touch(block) && !this.misfits.overlap(block.offset, block.end);
  }

  /** Whether damage has taken some or all of a top-level block, which may have several forms. */
  hasLost(...forms: Layout[]): boolean {
    const blocks = present(forms.map((form) => this.top(form)));
    if (blocks.length === 0) return this.holes.all.length > 0;
    return !blocks.every((block) => this.isWhole(block));
  }

  /** For a block whose fields can be read, and cannot be true. */
  reject(layout: Layout, block: Block): void {
    this.limits.records.spend(costs.fault);
    this.misfits.add(block.offset, block.end);
    // A hole has a warning of its own.
    if (!this.holes.touch(block)) this.warn(`${describe(layout, block)} could not be read.`);
  }

  top({ type }: Layout): Block | undefined {
    return this.topLevel.get(type);
  }

  /** The first block of a type at any depth in `parent`, unless a hole may hide an earlier one. */
  find(parent: Block | undefined, { type }: Layout): Block | undefined {
    const block = parent && this.container.finder.next(payloadOf(parent), parent.end, type);
    return block && !this.holes.overlap(payloadOf(parent), block.offset) ? block : undefined;
  }

  findAll(parent: Block | undefined, wanted?: Layout): Block[] {
    if (!parent) return [];
    const found: Block[] = [];
    for (const block of this.container.finder.all(payloadOf(parent), parent.end, wanted?.type)) {
      this.limits.records.spend(1);
      found.push(block);
    }
    return found;
  }

  /** Blocks that stand at the top level only because the block that held them is lost. */
  orphans(isWanted: (type: number) => boolean): Block[] {
    return this.container.blocks.filter(({ type }) => isWanted(type));
  }

  read<Value>(layout: Layout<Value>, block: Block | undefined): Value | undefined {
    if (!block) return undefined;
    try {
      const value = layout.body.read(this.cursor.enter(block));
      this.cursor.refuseHoles();
      return value;
    } catch (error) {
      if (!isDamage(error)) throw error;
      return void this.reject(layout, block);
    }
  }

  readTop<Value>(layout: Layout<Value>): Value | undefined {
    return this.read(layout, this.top(layout));
  }

  /** The entries of a list block. */
  entriesOf(list: Layout<{ entries: Entries }>, block = this.top(list)): Entries {
    return this.kept(list, block, this.read(list, block)?.entries);
  }

  /** The same for a top-level list whose entries the offset table also knows. */
  listedEntriesOf(list: Layout<{ entries: Entries }>, entry: Layout): Entries {
    const own = this.entriesOf(list);
    const offsets = this.offsets.get(list.type)?.slice(1);
    if (!offsets || !this.hasLost(list)) return own;
    const { finder } = this.container;
    const found = offsets.map((offset) => finder.at(offset, finder.bytes.length));
    const blocks = found.map((block) => (block?.type === entry.type ? block : undefined));
    return { blocks, strays: [], lost: blocks.length - present(blocks).length };
  }

  kept(list: Layout, block: Block | undefined, entries: Entries | undefined): Entries {
    if (!block || !entries) return { blocks: [], strays: [], lost: 0 };
    if (entries.lost > 0) {
      this.misfits.add(block.offset, block.end);
      this.warn(`${describe(list, block)} lacks ${countOf(entries.lost, 'entry', 'entries')}.`);
    }
    return entries;
  }

  /** By id, with undefined for each that is lost. */
  readList<Value>(list: Layout<{ entries: Entries }>, entry: Layout<Value>): (Value | undefined)[] {
    return this.entriesOf(list).blocks.map((block) => this.read(entry, block));
  }

  /** All that can be read of a list that nothing refers to by id. */
  readAll<Value>(list: Layout<{ entries: Entries }>, entry: Layout<Value>): Value[] {
    return present(survivorsOf(this.entriesOf(list)).map((block) => this.read(entry, block)));
  }

  private describeHoles(): string[] {
    const { length } = this.container.finder.bytes;
    const holes = this.holes.all.filter(({ start }) => start < length);
    const spans = holes.map(({ start, end }) => [start, Math.min(end, length) - 1]);
    const [from, to] = [spans[0]?.[0], spans.at(-1)?.[1]];
    return [
      ...(spans.length > maxNamedHoles
        ? [`${spans.length} stretches between bytes ${from} and ${to} cannot be read.`]
        : spans.map(([first, last]) => `Bytes ${first} to ${last} cannot be read.`)),
      ...(this.holes.overlap(length, Infinity) ? [`The file is cut short at byte ${length}.`] : []),
    ];
  }
}

function describe({ meaning }: Layout, { type, offset }: Block): string {
  return `The block “${meaning}” (${typeName(type)} at byte ${offset})`;
}

/** In the file's order, whether or not their ids are known. */
export function survivorsOf({ blocks, strays }: Entries): Block[] {
  const known = present(blocks);
  return strays.length > 0 ? [...known, ...strays].sort((a, b) => a.offset - b.offset) : known;
}

export function present<Item>(items: (Item | undefined)[]): Item[] {
  return items.filter((item) => item !== undefined);
}
