import { countOf } from '../../../units.ts';
import { payloadOf, typeName, type Block } from '../blocks.ts';
import { openContainer, type Container } from '../container.ts';
import { Cursor } from '../cursor.ts';
import { isDamage } from '../layouts/field.ts';
import type { Entries, Layout } from '../layouts/layout.ts';
import { ReadLimits, costs } from '../limits.ts';

const maxWarnings = 50;

/** A session file being read. A block that is damaged reads as undefined and leaves a warning. */
export class SessionReader {
  readonly container: Container;
  readonly limits = new ReadLimits();
  readonly cursor: Cursor;
  private readonly topLevel = new Map<number, Block>();
  private readonly said = new Set<string>();

  constructor(file: Uint8Array) {
    this.container = openContainer(file);
    const { finder, blocks, damage } = this.container;
    this.cursor = new Cursor(finder, this.limits);
    const firstDamage = damage[0]?.offset ?? Infinity;
    for (const block of blocks) {
      // Just after damage, the children of a lost block pass for top-level ones.
      const known = this.topLevel.get(block.type);
      if (!known || known.offset > firstDamage) this.topLevel.set(block.type, block);
    }
    for (const { message } of damage) this.warn(message);
  }

  warn(message: string): void {
    if (this.said.size <= maxWarnings) this.said.add(message);
  }

  warnings(): string[] {
    const said = [...this.said];
    return said.length > maxWarnings ? said.with(maxWarnings, 'There is more damage.') : said;
  }

  /** Some types also occur nested in others, where they mean something else. */
  top({ type }: Layout): Block | undefined {
    return this.topLevel.get(type);
  }

  /** The first block of a type at any depth in `parent`. */
  find(parent: Block | undefined, { type }: Layout): Block | undefined {
    return parent && this.container.finder.next(payloadOf(parent), parent.end, type);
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

  read<Value>(layout: Layout<Value>, block: Block | undefined): Value | undefined {
    if (!block) return undefined;
    try {
      return layout.body.read(this.cursor.enter(block));
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.limits.records.spend(costs.fault);
      this.warn(`${describe(layout, block)} could not be read.`);
      return undefined;
    }
  }

  readTop<Value>(layout: Layout<Value>): Value | undefined {
    return this.read(layout, this.top(layout));
  }

  /** The entries of a list block, with a hole for each that is lost. */
  entriesOf(list: Layout<{ entries: Entries }>, block = this.top(list)): Entries['blocks'] {
    return this.kept(list, block, this.read(list, block)?.entries);
  }

  kept(list: Layout, block: Block | undefined, entries: Entries | undefined): Entries['blocks'] {
    if (!block || !entries) return [];
    if (entries.lost > 0) {
      this.warn(`${describe(list, block)} lacks ${countOf(entries.lost, 'entry', 'entries')}.`);
    }
    return entries.blocks;
  }

  readList<Value>(list: Layout<{ entries: Entries }>, entry: Layout<Value>): (Value | undefined)[] {
    return this.entriesOf(list).map((block) => this.read(entry, block));
  }
}

function describe({ meaning }: Layout, { type, offset }: Block): string {
  return `The block “${meaning}” (${typeName(type)} at byte ${offset})`;
}

export function present<Item>(items: (Item | undefined)[]): Item[] {
  return items.filter((item) => item !== undefined);
}
