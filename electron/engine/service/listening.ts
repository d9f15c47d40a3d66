// Each read opens and closes its file, so listening holds no handle that would block an eject.

import { openListening } from '../players/listen.ts';
import { openFile, readAt, withSource } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';

interface Span {
  position: number;
  length: number;
}

interface Piece {
  /** Of the whole track. */
  size: number;
  bytes: Uint8Array;
}

const openers = new Map<string, Awaited<ReturnType<typeof openListening>>>();

/** Called whenever the player may have changed. */
export function forgetTracks(path: string): void {
  openers.delete(path);
}

export async function readTrack(args: { path: string; id: string } & Span): Promise<Piece> {
  const open = openers.get(args.path) ?? (await openListening(args.path));
  openers.set(args.path, open);
  return read(open(args.id), args);
}

export function readFile(args: { file: string } & Span): Promise<Piece> {
  return read(openFile(args.file), args);
}

function read(opening: Promise<ByteSource>, { position, length }: Span): Promise<Piece> {
  return withSource(opening, async (source) => ({
    size: source.size,
    bytes: await readAt(source, position, length),
  }));
}
