import { basename } from 'node:path';
import * as v from 'valibot';
import { examineAudio } from '../audio/examine.ts';
import { openLocation } from '../audio/location.ts';
import { withSource } from '../storage/byte-source.ts';
import { loadHomeFile, saveHomeFile, type HomeFile } from '../storage/home-file.ts';
import type { ByteSource } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';

const checksumsFile: HomeFile<{ files: [string, string][] }> = {
  name: 'fingerprints.json',
  kind: 'cache',
  version: 1,
  schema: v.object({ files: v.array(v.tuple([v.string(), v.string()])) }),
  empty: { files: [] },
};
const maxRemembered = 50_000;

/** Opens the audio file that a track of a catalogue lies in. */
export type SourceOpener = (source: CatalogueTrack) => Promise<ByteSource>;

/**
 * Reads whole files, to settle what equal identities leave in doubt. A library's duplicates raise
 * the same doubts at every sync, so what was read is remembered on the computer.
 */
export class AudioChecksums {
  private remembered?: Map<string, string>;
  private hasLearnt = false;

  constructor(
    private readonly task: Task,
    readonly open: SourceOpener = ({ location }) => openLocation(location),
  ) {}

  /** Undefined when it cannot be read, and for a span, whose file would be read again and again. */
  async of(source: CatalogueTrack): Promise<string | undefined> {
    const { location, stamp, identity, fingerprint } = source;
    if (fingerprint !== undefined || location.span) return fingerprint || undefined;
    const remembered = (this.remembered ??= new Map(
      (await loadHomeFile(checksumsFile)).value.files,
    ));
    const key = [identity, stamp, location.path, location.entry].join('|');
    const known = remembered.get(key) ?? (await this.read(source));
    if (known && !remembered.has(key)) {
      remembered.set(key, known);
      this.hasLearnt = true;
    }
    return known;
  }

  async save(): Promise<void> {
    if (!this.hasLearnt) return;
    await saveHomeFile(checksumsFile, {
      files: [...(this.remembered ?? [])].slice(-maxRemembered),
    });
  }

  private async read(source: CatalogueTrack): Promise<string | undefined> {
    const { signal } = this.task;
    const name = basename(source.location.path);
    progressReporter(this.task)({ phase: 'reading', item: name });
    const examined = await withSource(this.open(source), (file) =>
      examineAudio(file, name, signal),
    ).catch(() => undefined);
    signal?.throwIfAborted();
    return examined?.fingerprint;
  }
}
