/** Bytes that can be read at any position: a file, a part of one, or a descrambled track. */
export interface ByteSource {
  readonly size: number;
  /** Fills `into` from `position` and returns the filled part, which is short only at the end. */
  read(position: number, into: Uint8Array): Promise<Uint8Array>;
  /** The same bytes without a copy, if they are in memory. Leave it out when wrapping `read`. */
  view?(position: number, length: number): Uint8Array | undefined;
  close(): Promise<void>;
}

/** A chunk is valid only until the next is asked for, so producers may reuse buffers. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface Entry {
  name: string;
  kind: 'file' | 'folder';
}

export interface Space {
  totalBytes: number;
  freeBytes: number;
  clusterBytes: number;
}

/**
 * The only way to a player's files. Paths start at its root and use `/`; the root itself is `''`.
 * No path leaves the root or passes a symbolic link. A change is durable only once flushed:
 * `durable.ts` has the sequences that are safe to interrupt.
 */
export interface Volume {
  readonly root: string;
  /** Set on a paired player. `card` is absent while the card is out. */
  readonly parts?: { memory: Volume; card?: Volume };
  /** Empty when the folder is missing. Links and devices are left out. Names are as stored. */
  list(folder: string): Promise<Entry[]>;
  /** Undefined when there is no such file. */
  sizeOf(path: string): Promise<number | undefined>;
  /** A file's size and time, which differ once it has been written anew. */
  stampOf(path: string): Promise<string>;
  space(): Promise<Space>;
  open(path: string): Promise<ByteSource>;
  /** Writes a new file. Never replaces one. */
  create(path: string, chunks: Chunks): Promise<void>;
  /** Overwrites bytes of an existing file in place. */
  patch(path: string, position: number, bytes: Uint8Array): Promise<void>;
  /** Replaces `to` if it exists. */
  rename(from: string, to: string): Promise<void>;
  /** A missing file is no error. */
  remove(path: string): Promise<void>;
  /** Makes one folder. False when it was there already. */
  makeFolder(path: string): Promise<boolean>;
  /** False when it is not empty, or another program holds it. */
  removeFolder(path: string): Promise<boolean>;
  flushFile(path: string): Promise<void>;
  flushFolder(path: string): Promise<void>;
}
