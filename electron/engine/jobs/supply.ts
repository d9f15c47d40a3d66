import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { poolSize } from '../audio/convert/pool.ts';
import type { Player } from '../players/player.ts';
import type { Chunks } from '../storage/volume.ts';
import { WorkAhead } from './ahead.ts';
import type { Write } from './job.ts';
import { prepareConversion, prepareCopy } from './prepare.ts';

export interface Supplied {
  write: Write;
  /** The bytes of its file on the player. Reading them throws if its source failed. */
  chunks: Chunks;
}

/** The copy that is being written, and the two behind it. */
const copiesAhead = 3;
/** Holds all but the longest songs. */
const copyBufferBytes = 16 << 20;

/** Hands out the writes in order, reading and converting those ahead while one is written. */
export async function* supply(
  writes: Write[],
  player: Player,
  onConverting: (title: string) => void,
  signal?: AbortSignal,
): AsyncGenerator<Supplied> {
  const transfers = writes.filter((write) => write.action !== 'rewrite');
  const toConvert = transfers.filter(({ bitrate }) => bitrate);
  const toCopy = transfers.filter(({ bitrate }) => !bitrate);
  const scratch = toConvert.length > 0 ? await mkdtemp(join(tmpdir(), 'cradle-')) : '';
  const ending = new AbortController();
  const end = (): void => ending.abort();
  signal?.addEventListener('abort', end);
  const buffers: Uint8Array[] = [];
  const copies = new WorkAhead(toCopy, copiesAhead, (write, position) => {
    const buffer = (buffers[position % copiesAhead] ??= new Uint8Array(copyBufferBytes));
    return prepareCopy(write, buffer, ending.signal);
  });
  const conversions = new WorkAhead(toConvert, poolSize + 1, (write, position) =>
    prepareConversion(write, join(scratch, `${position}.mp3`), ending.signal),
  );

  try {
    for (const write of writes) {
      conversions.fill();
      copies.fill();
      if (write.action === 'rewrite') {
        yield { write, chunks: player.rewrite(write.from, write.track) };
        continue;
      }
      if (write.bitrate) onConverting(write.track.title);
      yield await (write.bitrate ? conversions : copies).take(write).then(
        ({ track, audio }) => ({ write: { ...write, track }, chunks: player.encode(track, audio) }),
        (error: unknown) => ({ write, chunks: failing(error) }),
      );
    }
  } finally {
    end();
    signal?.removeEventListener('abort', end);
    await Promise.all([copies.settle(), conversions.settle()]);
    if (scratch) await rm(scratch, { recursive: true, force: true });
  }
}

function failing(error: unknown): Chunks {
  return { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(error) }) };
}
