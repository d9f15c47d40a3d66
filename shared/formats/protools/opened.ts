import type { ByteOrder } from '../binary/reader.ts';
import type { Block } from './blocks.ts';
import type { Session } from './session.ts';

/** A session read from disk, with each audio file marked as missing or not. */
export interface OpenedSession extends Session {
  path: string;
  /** The file's name. */
  name: string;
  size: number;
}

export interface BlockNode extends Block {
  /** 0 at the top level. */
  depth: number;
}

/** What the block view needs. */
export interface SessionBlocks {
  /** The whole file, unmasked. */
  bytes: Uint8Array;
  byteOrder: ByteOrder;
  platform: string;
  /** In file order, so each block is followed by its descendants. */
  blocks: BlockNode[];
  warnings: string[];
}

export type SessionExport = 'json' | 'csv' | 'midi' | 'unmasked';
