import { CradleError, type Fault } from '../../../../shared/errors.ts';
import {
  encodePblist,
  maxTrackId,
  pblistBytes,
  type Pblist,
} from '../../../../shared/formats/esys/pblist.ts';
import { keyOf, lastProvenId } from '../../../../shared/formats/esys/track-file.ts';
import type { PlayerContents, Track } from '../../../../shared/model.ts';
import type { AudioFormat } from '../../../../shared/audio-format.ts';
import { makeFolders, replaceFile, setAside } from '../../storage/durable.ts';
import { streamOf } from '../../storage/byte-source.ts';
import type { ByteSource, Chunks } from '../../storage/volume.ts';
import { findStrays } from '../files/scan.ts';
import type { Audio, Diagnosis, ContentsSize, OpenContext, Placement, Player } from '../player.ts';
import { diagnose } from './diagnose.ts';
import { trackPath, type EsysFolder, type IndexFile } from './esys-folder.ts';
import { exportOf, positionsIn, type FolderPosition } from './export.ts';
import { entriesById, foldersOf } from './library.ts';
import { encodeTrackFile, openPayload } from './track-files.ts';

const playedSampleRate = 44_100;
const samplesPerFrame = 1152;

export class Walkman implements Player {
  readonly indexFiles: string[];
  private live: IndexFile;
  private positions?: Map<string, FolderPosition>;

  constructor(
    private readonly context: OpenContext,
    private readonly esys: EsysFolder,
    private readonly index: Pblist,
    readonly contents: PlayerContents,
    readonly notices: string[],
    readonly damage?: Fault,
  ) {
    this.live = esys.live;
    this.indexFiles = [esys.live.path, esys.backup.path];
  }

  /** The firmware reads only the live index, so one that opened from its backup has to be written. */
  get unsettled(): boolean {
    return !this.live.index && !this.damage;
  }

  strays(): Promise<string[]> {
    // Sony's own folders hold ATRAC files, which the player does play.
    return findStrays(this.context.volume, /^(hifi|control|omgaudio)$/i);
  }

  plays({ codec, container, sampleRate, freeFormat }: AudioFormat): boolean {
    return (
      codec === 'mp3' && container === 'mpeg' && sampleRate === playedSampleRate && !freeFormat
    );
  }

  placer(): () => Placement {
    const listed = new Set(this.contents.tracks.map(({ id }) => Number(id)));
    let id = 0;
    return () => {
      do id++;
      while (listed.has(id) || this.esys.trackFiles.has(id));
      if (id > maxTrackId) throw new CradleError('limit', 'The Walkman has no track id left.');
      return { id: String(id), path: trackPath(this.esys, id) };
    };
  }

  checkLimits(contents: PlayerContents): string[] {
    const entries = contents.folders.reduce((sum, folder) => sum + folder.tracks.length, 0);
    if (Math.max(entries, contents.folders.length) > maxTrackId) {
      throw new CradleError('limit', 'A Walkman’s index holds at most 65,535 entries.');
    }
    const passes = ({ tracks }: PlayerContents): boolean =>
      tracks.some(({ id }) => +id > lastProvenId);
    if (!passes(contents) || passes(this.contents)) return [];
    return [
      'Track ids now pass 255, where the Walkman’s scrambling key is inferred, not known. ' +
        'Check that the newest tracks play.',
    ];
  }

  /** The index, its backup, and the next one while it is written. */
  reservedBytes({ lists, entries }: ContentsSize, clusterBytes: number): number {
    return 3 * (pblistBytes(lists, entries) + clusterBytes);
  }

  /** It shows no covers. */
  offerCover(): Promise<void> {
    return Promise.resolve();
  }

  /** All its tracks lie in one folder, which stays. */
  pruneFolders(): Promise<void> {
    return Promise.resolve();
  }

  encode(track: Track, audio: Audio): Chunks {
    // The header gives the length of all frames, with the encoder's delay and padding.
    const frames = audio.frames + (audio.infoFrame ? 1 : 0);
    const durationMs = Math.round((frames * samplesPerFrame * 1000) / playedSampleRate);
    return encodeTrackFile(Number(track.id), this.index.serial, { ...audio, durationMs });
  }

  /** A track file holds no tags. */
  rewrite(from: Track): Chunks {
    return streamOf(() => this.context.volume.open(from.path));
  }

  openAudio({ id, path }: Track): Promise<ByteSource> {
    return openPayload(this.context.volume, path, keyOf(Number(id), this.index.serial));
  }

  exportOf(track: Track): { path: string; chunks: Chunks } {
    this.positions ??= positionsIn(this.contents);
    return exportOf(
      track,
      this.positions.get(track.id),
      streamOf(() => this.openAudio(track)),
    );
  }

  async commit(contents: PlayerContents): Promise<void> {
    const { volume } = this.context;
    const { path, bytes: old, index: whole } = this.live;
    const index = {
      ...this.index,
      folders: foldersOf(contents, entriesById(whole?.folders ?? [])),
    };
    const bytes = encodePblist(index);
    if (old && Buffer.compare(old, bytes) === 0) return;
    if (old && whole) await replaceFile(volume, this.esys.backup.path, old);
    else if (old?.length) await setAside(volume, path, old);
    await makeFolders(volume, this.esys.trackFolder);
    await replaceFile(volume, path, bytes);
    this.live = { path, bytes, index };
  }

  driverState(): unknown {
    return undefined;
  }

  diagnose(): Promise<Diagnosis> {
    return diagnose(this.contents, this.esys, this.index.serial, this.context);
  }
}
