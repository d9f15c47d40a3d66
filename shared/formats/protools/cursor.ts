import { Reader } from '../binary/reader.ts';
import { payloadOf, type Block, type BlockFinder } from './blocks.ts';
import { ReadLimits } from './limits.ts';

/** One decoded field, as the block view lists it. */
export interface FieldRow {
  label: string;
  value: string;
  start: number;
  end: number;
  depth: number;
  unverified: boolean;
}

/** Reads the payload of one block at a time, and never past it. Offsets are the file's. */
export class Cursor extends Reader {
  end = this.data.length;
  revision = 0;
  /** Decides how text that is not UTF-8 is read. */
  platform = '';
  metLegacyText = false;
  /** When set, takes a row for each field that is read. */
  rows?: FieldRow[];
  depth = 0;
  /** When set, takes each child block that a field is or lists. */
  children?: Block[];

  constructor(
    readonly finder: BlockFinder,
    readonly limits = new ReadLimits(),
  ) {
    super(finder.bytes, finder.order);
  }

  override get remaining(): number {
    return this.end - this.offset;
  }

  enter(block: Block): this {
    this.offset = payloadOf(block);
    this.end = block.end;
    this.revision = block.revision;
    this.depth = 0;
    return this;
  }
}
