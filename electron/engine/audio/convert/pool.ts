import { rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { workerFile } from '../../worker-file.ts';
import type { Conversion } from './conversion.ts';
import { Converter } from './converter.ts';

export type { Conversion };

/** More than four outrun any player's cable, and only cost memory. */
export const poolSize = Math.min(4, availableParallelism());

const idleMs = 3000;

/** Warm converters, each with the timer that ends it. */
const idle = new Map<Converter, NodeJS.Timeout>();
const waiting = new Set<() => void>();
let running = 0;

/** Writes bare constant-bit-rate MPEG-1 Layer III at 44.1 kHz. Calls beyond `poolSize` queue. */
export async function convertToMp3(conversion: Conversion, signal?: AbortSignal): Promise<void> {
  await planAndRun(signal);
  try {
    signal?.throwIfAborted();
    const converter = wake() ?? new Converter(workerFile('convert-worker'));
    await converter.convert(conversion, signal);
    rest(converter);
  } catch (error) {
    await rm(conversion.output, { force: true }).catch(() => undefined);
    throw error;
  } finally {
    passTurn();
  }
}

async function planAndRun(signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  if (running < poolSize) return void running++;
  await new Promise<void>((resolve, reject) => {
    const start = (): void => {
      signal?.removeEventListener('abort', leave);
      resolve();
    };
    const leave = (): void => {
      waiting.delete(start);
      reject(signal?.reason);
    };
    signal?.addEventListener('abort', leave, { once: true });
    waiting.add(start);
  });
}

function passTurn(): void {
  const [next] = waiting;
  if (!next) return void running--;
  waiting.delete(next);
  next();
}

function rest(converter: Converter): void {
  const end = (): void => {
    idle.delete(converter);
    void converter.end();
  };
  idle.set(converter, setTimeout(end, idleMs).unref());
}

function wake(): Converter | undefined {
  for (const [converter, timer] of idle) {
    clearTimeout(timer);
    idle.delete(converter);
    if (converter.isAlive) return converter;
  }
  return undefined;
}
