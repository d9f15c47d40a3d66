import { toFault, type Fault } from '../../../../shared/errors.ts';
import { frameBytesOf } from '../../../../shared/formats/pcm/format.ts';
import { decodeChannel } from '../../../../shared/formats/pcm/samples.ts';
import { filesOf, isWholeFile, type Edit } from '../../../../shared/formats/protools/mix/edits.ts';
import { openFile } from '../../storage/byte-source.ts';
import { GrowingBuffer } from '../../storage/in-memory.ts';
import type { ByteSource } from '../../storage/volume.ts';
import type { DiskFile } from '../find/match.ts';

/** As much of a project as reading its samples takes. */
export interface AudioOnDisk {
  session: { audioFiles: { channels: number }[] };
  matches: (DiskFile | undefined)[];
}

/** macOS lets a process have 256 by default. */
const maxOpenFiles = 32;

/** Reads a project's audio, one stretch at a time. Samples that cannot be read are not written. */
export class SampleReader {
  /** Files that failed after they had been found. */
  readonly faults = new Map<number, Fault>();
  /** Working space for the one rendering that this reader serves. */
  readonly scratch = {
    clip: new GrowingBuffer(Float32Array),
    track: new GrowingBuffer(Float32Array),
    gains: new GrowingBuffer(Float32Array),
  };
  private readonly open = new Map<number, ByteSource>();
  private readonly buffer = new GrowingBuffer(Uint8Array);

  /** A `blocking` reader reads synchronously, so that other work, such as waveforms, cannot delay it. */
  constructor(
    private readonly project: AudioOnDisk,
    private readonly opening: { blocking?: boolean } = {},
  ) {}

  canRead({ sources }: Edit): boolean {
    return sources.some((source) => source && this.project.matches[source.file]?.header);
  }

  /** Fills the interleaved `into`, a channel for each of the edit's, from frame `from` of its files. */
  async read(edit: Edit, from: number, into: Float32Array): Promise<void> {
    const step = edit.sources.length;
    for (const file of filesOf([edit])) {
      const { path, header } = this.project.matches[file] ?? {};
      if (!path || !header || this.faults.has(file)) continue;
      const frames = Math.min(into.length / step, header.storedFrames - from);
      if (frames <= 0) continue;
      const frameBytes = frameBytesOf(header);
      const bytes = await this.bytesOf(
        file,
        path,
        header.dataStart + from * frameBytes,
        frames * frameBytes,
      );
      if (isWholeFile(edit.sources, this.project.session.audioFiles)) {
        // Its channels are interleaved as they are wanted, so they can be decoded as one.
        return decodeChannel(bytes, { ...header, channels: 1 }, 0, {
          samples: into,
          at: 0,
          step: 1,
        });
      }
      edit.sources.forEach((source, at) => {
        if (source?.file !== file || source.channel >= header.channels) return;
        decodeChannel(bytes, header, source.channel, { samples: into, at, step });
      });
    }
  }

  async close(): Promise<void> {
    const sources = [...this.open.values()];
    this.open.clear();
    for (const source of sources) await source.close();
  }

  private async bytesOf(
    file: number,
    path: string,
    position: number,
    length: number,
  ): Promise<Uint8Array> {
    try {
      if (!this.open.has(file) && this.open.size >= maxOpenFiles) await this.close();
      const source = this.open.get(file) ?? (await openFile(path, this.opening));
      this.open.set(file, source);
      const bytes = await source.read(position, this.buffer.take(length));
      if (bytes.length < length)
        this.faults.set(file, {
          code: 'changed',
          path,
          message: 'It shrank while it was being read.',
        });
      return bytes;
    } catch (error) {
      this.faults.set(file, toFault(error, path));
      return new Uint8Array();
    }
  }
}
