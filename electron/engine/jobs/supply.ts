import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CradleError } from '../../../shared/errors.ts';
import { convertToMp3, poolSize } from '../music/convert/pool.ts';
import { countFrames, type Frames } from '../music/frames.ts';
import { stampOf } from '../music/walk.ts';
import type { Player } from '../players/player.ts';
import { openFile, streamOf, withSource } from '../storage/sources.ts';
import type { Chunks } from '../storage/volume.ts';
import type { Transfer, Write } from './job.ts';

export interface Supplied {
  write: Write;
  /** The bytes of its file on the player. Reading them throws if its source failed. */
  chunks: Chunks;
}

interface Conversion {
  output: string;
  result: Promise<Frames>;
}

/** Hands out the writes in order, converting those ahead while the current one is written. */
export async function* supply(
  writes: Write[],
  player: Player,
  onWaiting: (title: string) => void,
  signal?: AbortSignal,
): AsyncGenerator<Supplied> {
  const queue = writes
    .filter((write) => write.action !== 'rewrite')
    .filter((write) => write.bitrate);
  const scratch = queue.length > 0 ? await mkdtemp(join(tmpdir(), 'cradle-')) : '';
  const running = new Map<Write, Conversion>();
  const ending = new AbortController();
  const end = (): void => ending.abort();
  signal?.addEventListener('abort', end);
  let started = 0;

  try {
    for (const write of writes) {
      for (let next; running.size <= poolSize && (next = queue[started]); started++) {
        const output = join(scratch, `${started}.mp3`);
        const result = convert(next, output, ending.signal);
        // Its failure is met when its turn comes.
        result.catch(() => undefined);
        running.set(next, { output, result });
      }
      const conversion = running.get(write);
      if (write.action === 'rewrite') {
        yield { write, chunks: player.rewrite(write.from, write.track) };
      } else if (conversion) {
        onWaiting(write.track.title);
        yield await converted(write, conversion, player);
        running.delete(write);
        await rm(conversion.output, { force: true });
      } else {
        const chunks = unchanged(write);
        yield { write, chunks: player.encode(write.track, { ...write.source, chunks }) };
      }
    }
  } finally {
    end();
    signal?.removeEventListener('abort', end);
    await Promise.allSettled([...running.values()].map(({ result }) => result));
    if (scratch) await rm(scratch, { recursive: true, force: true });
  }
}

async function convert(write: Transfer, output: string, signal: AbortSignal): Promise<Frames> {
  const { path, ranges, format, durationMs } = write.source;
  await refuseChanged(write);
  await convertToMp3(
    { path, ranges, format, durationMs, output, bitrate: write.bitrate ?? 0 },
    signal,
  );
  const frames = await withSource(openFile(output), (file) =>
    countFrames(file, { start: 0, end: file.size }, signal),
  );
  if (!frames) throw new CradleError('conversion-failed', 'It holds no sound to convert.');
  return frames;
}

async function converted(
  write: Transfer,
  { output, result }: Conversion,
  player: Player,
): Promise<Supplied> {
  try {
    const frames = await result;
    const track = { ...write.track, durationMs: frames.durationMs };
    const chunks = streamOf(() => openFile(output), frames.ranges);
    return { write: { ...write, track }, chunks: player.encode(track, { ...frames, chunks }) };
  } catch (error) {
    return {
      write,
      chunks: { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(error) }) },
    };
  }
}

async function* unchanged(write: Transfer): AsyncGenerator<Uint8Array> {
  yield* streamOf(() => openFile(write.source.path), write.source.ranges);
  await refuseChanged(write);
}

/** The plan's offsets and lengths hold only for the file as it was read. */
async function refuseChanged({ source }: Transfer): Promise<void> {
  if (stampOf(await stat(source.path)) === source.stamp) return;
  throw new CradleError('changed', 'It changed while Cradle was working.', {
    remedy: 'Try again.',
  });
}
