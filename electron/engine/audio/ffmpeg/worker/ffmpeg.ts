// Runs FFmpeg's own programs on an `Input`. They see no other file, and no network.
import createCore, { type FfmpegCore } from '@ffmpeg/core';
import type { Input } from './input.ts';

export interface Command {
  input: Input;
  demuxer: string;
  /** The options that go before the input. */
  reading?: string[];
  /** The options that go before the output. */
  writing: string[];
  /** Takes the output as it comes. The bytes are valid only during the call. */
  write?(bytes: Uint8Array): void;
}

export interface Outcome {
  /** What FFmpeg reported as errors. It goes on after most, and then ends with status 0. */
  errors: string[];
  /** The time stamp at which the output ended. */
  reachedSeconds: number;
}

declare const WebAssembly: { Instance: new (module: object, imports: object) => object };

const maxErrors = 100;
const maxReadBytes = 1 << 18;

// The package is built for a browser's workers, and looks up its own address when it starts.
Object.assign(globalThis, { self: { location: { href: '' } } });

export class Ffmpeg {
  /** A run needed more memory than a core starts with. */
  hasGrown = false;

  constructor(
    private readonly module: object,
    private readonly onOutput: () => void,
  ) {}

  run(command: Command): Promise<Outcome> {
    return this.start(command, (core, common) =>
      core.exec(...common, '-nostats', '-seekable', '0', 'output'),
    );
  }

  probe(command: Command): Promise<Outcome> {
    return this.start(command, (core, common) => core.ffprobe(...common, '-o', 'output'));
  }

  /** The programs keep their options and leak memory from run to run, so each gets a new core. */
  private async start(
    { input, demuxer, reading = [], writing, write }: Command,
    launch: (core: FfmpegCore, args: string[]) => void,
  ): Promise<Outcome> {
    const core = await createCore({
      instantiateWasm: (imports, done) => done(new WebAssembly.Instance(this.module, imports)),
    });
    const outcome: Outcome = { errors: [], reachedSeconds: 0 };
    core.setLogger(({ message }) => {
      // Every run ends by aborting.
      const isKept = message !== 'Aborted()' && outcome.errors.length < maxErrors;
      if (isKept) outcome.errors.push(message);
    });
    core.setProgress(({ time }) => (outcome.reachedSeconds = Number(time) / 1e6));

    const source = core.FS.create('input');
    const canSeek = Number.isFinite(input.size);
    source.usedBytes = canSeek ? input.size : 0;
    source.stream_ops = {
      ...source.stream_ops,
      read(_, heap, offset, length, position) {
        const bytes = input.bytes(position, Math.min(length, maxReadBytes));
        new Uint8Array(heap.buffer).set(bytes, offset);
        return bytes.length;
      },
    };
    const target = core.FS.create('output');
    target.stream_ops = {
      ...target.stream_ops,
      write: (_, heap, offset, length) => {
        write?.(new Uint8Array(heap.buffer, offset, length));
        this.onOutput();
        return length;
      },
    };
    const opening = ['-f', demuxer, ...(canSeek ? [] : ['-seekable', '0']), ...reading];
    const heapBytes = core.HEAP8.length;
    launch(core, ['-v', 'repeat+error', ...opening, '-i', 'input', ...writing]);
    this.hasGrown ||= core.HEAP8.length > heapBytes;
    return outcome;
  }

  /** The whole output of `run` or `probe`, for commands that write little. */
  async collect(program: 'run' | 'probe', command: Omit<Command, 'write'>): Promise<Buffer> {
    const pieces: Uint8Array[] = [];
    await this[program]({ ...command, write: (bytes) => pieces.push(bytes.slice()) });
    return Buffer.concat(pieces);
  }
}
