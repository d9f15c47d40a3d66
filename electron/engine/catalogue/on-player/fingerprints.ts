import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import * as v from 'valibot';
import { toFault } from '../../../../shared/errors.ts';
import type { Track } from '../../../../shared/model.ts';
import { examineAudio } from '../../audio/examine.ts';
import { openLocation } from '../../audio/location.ts';
import { cradleHome } from '../../home.ts';
import type { Player } from '../../players/player.ts';
import { withSource } from '../../storage/byte-source.ts';
import { replaceHomeFile } from '../../storage/new-file.ts';
import { decodeVersioned } from '../../storage/versioned.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { progressReporter, type Task } from '../../task.ts';
import type { CatalogueTrack } from '../../types/catalogue.ts';

const version = 1;
const cacheSchema = v.object({
  version: v.literal(version),
  files: v.array(v.tuple([v.string(), v.string()])),
});
const maxRemembered = 50_000;

/** Opens the audio file that a track of a catalogue lies in. */
export type SourceOpener = (source: CatalogueTrack) => Promise<ByteSource>;

/**
 * Reads whole files, to settle what equal identities leave in doubt. A library's duplicates raise
 * the same doubts at every sync, so what was read is remembered on the computer.
 */
export class Fingerprints {
  private remembered?: Map<string, string>;
  private isNewer = false;
  private hasLearnt = false;
  private readonly path = join(cradleHome(), 'fingerprints.json');

  constructor(
    private readonly player: Player,
    private readonly task: Task,
    readonly open: SourceOpener = ({ location }) => openLocation(location),
  ) {}

  /** Undefined when it cannot be read, and for a span, whose file would be read again and again. */
  async ofSource(source: CatalogueTrack): Promise<string | undefined> {
    const { location, stamp, identity, fingerprint } = source;
    if (fingerprint !== undefined || location.span) return fingerprint || undefined;
    const remembered = (this.remembered ??= await this.load());
    const key = [identity, stamp, location.path, location.entry].join('|');
    const known = remembered.get(key) ?? (await this.read(this.open(source), location.path));
    if (known && !remembered.has(key)) {
      remembered.set(key, known);
      this.hasLearnt = true;
    }
    return known;
  }

  /** Of the file on the player. */
  ofCopy(track: Track): Promise<string | undefined> {
    return this.read(this.player.openAudio(track), track.path);
  }

  /** It only saves time, so a failure here is none of the job's. */
  async save(): Promise<void> {
    if (!this.hasLearnt || this.isNewer) return;
    const files = [...(this.remembered ?? [])].slice(-maxRemembered);
    await replaceHomeFile(this.path, JSON.stringify({ version, files })).catch(() => undefined);
  }

  private async load(): Promise<Map<string, string>> {
    try {
      return new Map(decodeVersioned(await readFile(this.path), cacheSchema, version).files);
    } catch (error) {
      this.isNewer = toFault(error).code === 'newer-version';
      return new Map();
    }
  }

  private async read(opening: Promise<ByteSource>, path: string): Promise<string | undefined> {
    const { signal } = this.task;
    progressReporter(this.task)({ phase: 'reading', item: basename(path) });
    const examined = await withSource(opening, (file) =>
      examineAudio(file, basename(path), signal),
    ).catch(() => undefined);
    signal?.throwIfAborted();
    return examined?.fingerprint;
  }
}
