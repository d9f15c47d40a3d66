// Reads all the audio of a track and of a file, before something is given up on the word of that file.

import { basename } from 'node:path';
import type { Span } from '../../../shared/audio-format.ts';
import { isOnlySimilar, isWrittenByCradle } from '../../../shared/claims.ts';
import type { Track } from '../../../shared/model.ts';
import { pathOn, volumeOf } from '../../../shared/pair.ts';
import { examineAudio } from '../audio/examine.ts';
import { identityOf, spanOf } from '../audio/identity.ts';
import { openLocation, pathOf, type AudioLocation } from '../audio/location.ts';
import { payloadOf } from '../audio/payload.ts';
import { sniff } from '../audio/sniff.ts';
import type { OpenPlayer } from '../players/open.ts';
import { chunksOf, withSource } from '../storage/byte-source.ts';
import { isInside } from '../storage/containment.ts';
import { systemPathOf } from '../storage/lookup.ts';
import { hasBrokenCopy } from '../storage/stored-tracks.ts';
import type { ByteSource } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';

const emptySector = Buffer.alloc(512);

/** It serves one job. What cannot be read proves nothing. */
export class AudioProof {
  private readonly images = new Map<string, Promise<string | undefined>>();
  private readonly holes = new Map<string, Promise<boolean>>();

  constructor(
    private readonly opened: OpenPlayer,
    private readonly task: Task,
  ) {}

  /** Of the audio that a file must have to stand in for `track`. Undefined if nothing can. */
  async checksumOf(track: Track): Promise<string | undefined> {
    const { origin } = track;
    progressReporter(this.task)({ phase: 'reading', item: track.title });
    if (isOnlySimilar(track)) return undefined;
    const recorded = isWrittenByCradle(track) && !hasBrokenCopy(track) && origin?.audioChecksum;
    // Such a copy has other audio than its source, so only Cradle's record can tell.
    if (origin?.converted || origin?.level?.gainDb) return recorded || undefined;
    // A copy of a cue track may have a header frame of its own, which reading it as a span leaves out.
    if (recorded && spanOf(origin.identity))
      return this.read(this.opened.player.openAudio(track), track.path, { start: 0 });
    // Another program may have put other audio of the same size in its place.
    if (recorded && (await this.identityOfCopy(track)) === origin.identity) return recorded;
    return this.checksumOfCopy(track);
  }

  /** Of the file on the player, as it is. */
  checksumOfCopy(track: Track): Promise<string | undefined> {
    return this.read(this.opened.player.openAudio(track), track.path);
  }

  /** A file on the player itself, which a link can lead to, is no other copy. */
  async isAt(location: AudioLocation, checksum: string, track: Track): Promise<boolean> {
    const { volume } = this.opened;
    const roots = [volume.root, systemPathOf(volume, pathOn(volumeOf(track.path), ''))];
    if (roots.some((root) => isInside(location.path, root))) return false;
    const path = pathOf(location);
    const [whole, stretch] = checksum.split('@');
    if (stretch === undefined) {
      return checksum === (await this.read(openLocation(location), path, location.span));
    }
    // An image is read once for all the tracks that were converted from it.
    if (!this.images.has(path)) this.images.set(path, this.read(openLocation(location), path));
    return whole === (await this.images.get(path));
  }

  /** Whether the file's audio has a sector of zeros, as a crash leaves, or cannot be read through. */
  mayHaveHole(location: AudioLocation): Promise<boolean> {
    const path = pathOf(location);
    const known = this.holes.get(path) ?? this.findHole(location);
    this.holes.set(path, known);
    return known;
  }

  private async findHole(location: AudioLocation): Promise<boolean> {
    const { signal } = this.task;
    progressReporter(this.task)({ phase: 'reading', item: basename(pathOf(location)) });
    const found = await withSource(openLocation(location), async (file) => {
      for await (const chunk of chunksOf(file, [await payloadOf(file, await sniff(file))])) {
        const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
        if (signal?.aborted || bytes.includes(emptySector)) return true;
      }
      return false;
    }).catch(() => true);
    signal?.throwIfAborted();
    return found;
  }

  private identityOfCopy(track: Track): Promise<string | undefined> {
    return withSource(this.opened.player.openAudio(track), async (audio) =>
      identityOf(audio, await sniff(audio)),
    ).then(
      ({ identity }) => identity,
      () => undefined,
    );
  }

  private async read(
    opening: Promise<ByteSource>,
    path: string,
    span?: Span,
  ): Promise<string | undefined> {
    const { signal } = this.task;
    const examined = await withSource(opening, (file) =>
      examineAudio(file, basename(path), signal, span),
    ).catch(() => undefined);
    signal?.throwIfAborted();
    return examined?.fingerprint;
  }
}
