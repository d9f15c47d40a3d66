// Brings a thread of Node 18 up to the Node 20 that Cradle is written for.
import 'core-js-bundle/minified.js';
import crypto from 'node:crypto';
import { join } from 'node:path';
import threads, { type WorkerOptions } from 'node:worker_threads';
import zlib from 'node:zlib';

const crcTable = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

function crc32(data: string | Uint8Array, value = 0): number {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  let crc = ~value;
  for (let at = 0; at < bytes.length; at++) {
    crc = (crcTable[(crc ^ (bytes[at] ?? 0)) & 0xff] ?? 0) ^ (crc >>> 8);
  }
  return ~crc >>> 0;
}

function any(signals: AbortSignal[]): AbortSignal {
  const first = new AbortController();
  for (const signal of signals) {
    const abort = (): void => first.abort(signal.reason);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { once: true });
  }
  return first.signal;
}

// Not the copy in a package's archive, which `--require` cannot read.
const thisFile = join(process.execPath, '..', 'resources', 'app', 'thread.cjs');

/** Each worker loads this file first, and so passes it on to workers of its own. */
class Worker extends threads.Worker {
  constructor(script: string | URL, options: WorkerOptions = {}) {
    const execArgv = [...(options.execArgv ?? []), '--require', thisFile];
    super(script, { ...options, execArgv });
  }
}

Object.assign(zlib, { crc32 });
Object.assign(AbortSignal, { any });
Object.assign(threads, { Worker });
if (!('crypto' in globalThis)) Object.assign(globalThis, { crypto: crypto.webcrypto });
