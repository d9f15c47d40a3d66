import { CradleError } from '../../errors.ts';
import { Reader } from '../binary/reader.ts';
import { payloadOf, type Block, type BlockFinder } from './blocks.ts';
import { Holes } from './holes.ts';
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
  /** The fields from here on have yet to be held against the holes. */
  uncheckedFrom = 0;

  constructor(
    readonly finder: BlockFinder,
    readonly limits = new ReadLimits(),
    readonly holes = new Holes(),
  ) {
    super(finder.bytes, finder.order);
  }

  override get remaining(): number {
    return this.end - this.offset;
  }

  enter(block: Block): this {
    this.offset = this.uncheckedFrom = payloadOf(block);
    this.end = block.end;
    this.revision = block.revision;
    this.depth = 0;
    return this;
  }

  /** Throws if a field that was read, or any byte up to `end`, lies in a hole. */
  refuseHoles(end = this.offset): void {
    if (this.holes.overlap(this.uncheckedFrom, end))
      throw new CradleError('damaged', 'It has been overwritten.');
  }

  /** Steps to `offset` over bytes that are not read here, and so may hold holes. */
  passTo(offset: number): void {
    this.offset = this.uncheckedFrom = offset;
  }
}
