// The cover beside an album, and the lyrics beside a track.

import * as v from 'valibot';
import { encodeLyrics, hasTimes, maxLyricsBytes } from '../../../../shared/formats/lyrics/lrc.ts';
import type { Finding } from '../../../../shared/jobs.ts';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { baseName, extensionOf, fold, folderOf, stemOf, within } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import type { Volume } from '../../storage/volume.ts';
import type { CompanionFiles, ContentsSize, CoverLoader, ExtrasHeld } from '../player.ts';
import type { Firmware } from './firmware.ts';
import { ownFileSchema, OwnFiles, type FileKind, type OwnFile } from './own-files.ts';
import { pruneTrackFolders } from './file-player.ts';
import type { TrackFiles } from './track-files.ts';

const stateSchema = v.object({
  covers: v.optional(v.array(ownFileSchema)),
  lyrics: v.optional(v.array(ownFileSchema)),
});

const coverName = /^(cover|folder|album art)\.(jpe?g|bmp|png)$/i;
const lyricsName = /\.(lrc8?|snc|txt)$/i;

const beside = (trackPath: string, extension: string): string =>
  within(folderOf(trackPath), `${stemOf(trackPath)}.${extension}`);

const coverKind: FileKind = {
  placeOf: (path) => fold(folderOf(path)),
  movedTo: (path, trackPath) => within(folderOf(trackPath), baseName(path)),
  // In a folder of mixed albums, a cover would show for the wrong ones.
  suits: (tracks) => new Set(tracks.flatMap(({ album }) => fold(album) || [])).size <= 1,
};

const lyricsKind: FileKind = {
  placeOf: (path) => fold(beside(path, '')),
  movedTo: (path, trackPath) => beside(trackPath, extensionOf(path)),
  suits: () => true,
};

export class Companions {
  private readonly covers: OwnFiles;
  private readonly lyrics: OwnFiles;
  private readonly pictures: () => Map<string, Omit<CompanionFiles, 'lyrics'>>;

  constructor(
    private readonly volume: Volume,
    private readonly firmware: Firmware,
    { listing: { files }, tracks }: Pick<TrackFiles, 'listing' | 'tracks'>,
    stored: unknown,
  ) {
    const { covers = [], lyrics = [] } = v.is(stateSchema, stored) ? stored : {};
    const own = new Set(covers.map(({ path }) => fold(path)));
    const others = files.filter((path) => /\.(jpe?g|bmp|png|lrc8?|snc|txt)$/i.test(path));
    const pictures = others.filter((path) => !lyricsName.test(path));
    const isShown = (path: string): boolean =>
      this.isCoverPath(path) || Boolean(firmware.cover?.otherNames?.test(baseName(path)));
    this.covers = new OwnFiles(volume, coverKind, {
      files: pictures.filter((path) => isShown(path) || own.has(fold(path))),
      tracks,
      own: covers,
    });
    this.lyrics = new OwnFiles(volume, lyricsKind, {
      files: others.filter((path) => lyricsName.test(path)),
      tracks,
      own: lyrics,
    });
    this.pictures = once(
      () =>
        new Map(
          [...groupBy(pictures, coverKind.placeOf)].map(([place, all]) => [
            place,
            { pictures: all, cover: all.find((path) => coverName.test(baseName(path))) },
          ]),
        ),
    );
  }

  get held(): ExtrasHeld | undefined {
    const { cover, lyrics } = this.firmware;
    if (!cover && !lyrics) return undefined;
    return {
      // A player's other firmware may want another name.
      covers: cover ? this.covers.held((path) => this.isCoverPath(path)) : new Map(),
      lyrics: lyrics ? this.lyrics.held(() => true) : new Map(),
    };
  }

  of(track: Track): CompanionFiles {
    const texts = this.lyrics.pathsFor(track);
    const { cover, pictures = [] } = this.pictures().get(coverKind.placeOf(track.path)) ?? {};
    return {
      cover: this.covers.pathsFor(track)[0] ?? cover,
      pictures,
      lyrics: texts.find((path) => extensionOf(path) === 'lrc') ?? texts[0],
    };
  }

  /** For covers. The plan counts lyrics with their tracks. */
  reservedBytes({ folders }: ContentsSize, clusterBytes: number): number {
    return folders * Math.ceil(this.maxCoverBytes / clusterBytes) * clusterBytes;
  }

  async offerCover(track: Track, load: CoverLoader, madeFrom?: string): Promise<void> {
    const { cover } = this.firmware;
    if (!cover) return;
    await this.covers.offer(track, madeFrom, async () => {
      const jpeg = await load(cover.pixels);
      const path = within(folderOf(track.path), cover.fileName);
      return { path, bytes: jpeg && jpeg.length <= this.maxCoverBytes ? jpeg : undefined };
    });
  }

  async offerLyrics(
    track: Track,
    load: () => Promise<string | undefined>,
    madeFrom: string,
  ): Promise<void> {
    const { lyrics } = this.firmware;
    if (!lyrics) return;
    await this.lyrics.offer(track, madeFrom, async () => {
      const text = (await load())?.trim() ?? '';
      const extension = hasTimes(text) ? 'lrc' : lyrics.untimed;
      const bytes = text && extension ? encodeLyrics(text, lyrics) : undefined;
      const path = beside(track.path, extension ?? 'lrc');
      return { path, bytes: bytes && bytes.length <= maxLyricsBytes ? bytes : undefined };
    });
  }

  /** Writes the files of the tracks that have landed, and deletes those of tracks that have left. */
  async commit(tracks: Track[]): Promise<void> {
    const deleted = [...(await this.covers.commit(tracks)), ...(await this.lyrics.commit(tracks))];
    if (deleted.length > 0) await pruneTrackFolders(this.volume, deleted, this.firmware);
  }

  /** Its fields of the driver's state. */
  state(): { covers?: OwnFile[]; lyrics?: OwnFile[] } {
    return { covers: this.covers.state(), lyrics: this.lyrics.state() };
  }

  /** Finds the covers of an earlier Cradle that the firmware shows wrongly. */
  async diagnose(): Promise<{ findings: Finding[]; repair(): Promise<void> }> {
    const mended = new Map<string, Uint8Array>();
    const { flaws } = this.firmware;
    for (const { path, checksum } of this.covers.written) {
      if (!flaws || checksum !== undefined) continue;
      const jpeg = (await this.covers.stillOwn(coverKind.placeOf(path))).get(path);
      const inColour = jpeg && flaws.mendCover(jpeg);
      if (inColour) mended.set(path, inColour);
    }
    return {
      findings: [...mended.keys()].map((path) => ({
        kind: 'wrong-cover',
        path,
        message: 'An earlier Cradle wrote this cover in a way that the player shows in grey.',
        repair: 'Give it its colours back.',
      })),
      repair: async () => {
        for (const [path, jpeg] of mended) await this.covers.mend(path, jpeg);
      },
    };
  }

  private isCoverPath(path: string): boolean {
    return fold(baseName(path)) === fold(this.firmware.cover?.fileName ?? '');
  }

  /** A JPEG of a photograph stays well below a byte for each pixel. */
  private get maxCoverBytes(): number {
    return this.firmware.cover ? 2048 + this.firmware.cover.pixels ** 2 : 0;
  }
}
