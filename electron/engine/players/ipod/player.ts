import type { AudioFormat } from '../../../../shared/audio-format.ts';
import { isWrittenByCradle } from '../../../../shared/claims.ts';
import { CradleError, toError, type Fault } from '../../../../shared/errors.ts';
import { idFrom } from '../../../../shared/formats/ipod/chunks.ts';
import type { PlayerContents, Track } from '../../../../shared/model.ts';
import { extensionOf, fold, stemOf } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import type { Play } from '../../../../shared/plays.ts';
import { pickTags } from '../../../../shared/tags.ts';
import { countOf } from '../../../../shared/units.ts';
import { streamEdited } from '../../audio/tags/pieces.ts';
import { orUntouched } from '../../audio/tags/write.ts';
import { streamOf } from '../../storage/byte-source.ts';
import type { ByteSource, Chunks } from '../../storage/volume.ts';
import { encodeTrack } from '../files/encode.ts';
import { pathByTags } from '../files/export.ts';
import { retagged } from '../files/retag.ts';
import { findStrays } from '../files/scan.ts';
import type {
  Audio,
  ContentsSize,
  CoverLoader,
  Diagnosis,
  ExtrasHeld,
  NewTrack,
  OpenContext,
  Placement,
  Player,
} from '../player.ts';
import { Edges, extensionFor, audioFieldsOf, plays } from './audio.ts';
import { Covers } from './covers.ts';
import { paths } from './device.ts';
import { diagnose, findingOfPutBack, putBack } from './diagnose.ts';
import { musicFiles } from './loose-files.ts';
import { readOriginal } from './originals.ts';
import { readIpod, setUpRemedy, type IpodState, type Reading } from './read.ts';
import { lastPlays, nonEmpty } from './tracks.ts';
import { DatabaseWriter } from './writer.ts';

const maxTracks = 65_534;
/** What the database takes, with both copies of each list, and with names of the usual length. */
const databaseBytes = { base: 2000, track: 1900, list: 600, entry: 240 };
/** A locked file of another name is found out when it is opened, and is copied as it is too. */
const protectedExtensions = ['m4p', 'aa', 'aax'];
/** Folders in the root that the firmware reads. */
const ownFolders = /^(ipod_control|recordings|notes|photos|calendars|contacts)$/i;

export async function openIpod(context: OpenContext): Promise<Player> {
  const reading = await readIpod(context);
  const { files } = reading;
  const folders = (await files.inside(paths.music, 'folder')).filter((path) =>
    /\/f\d\d$/i.test(path),
  );
  if (folders.length === 0) folders.push(await files.place(`${paths.music}/F00`));
  return new Ipod(context, reading, folders, await musicFiles(files));
}

class Ipod implements Player {
  readonly contents: PlayerContents;
  readonly notices: string[];
  readonly damage?: Fault;
  readonly readOnly?: Fault;
  readonly unsettled: boolean;
  readonly indexFiles: string[];
  readonly extras?: ExtrasHeld;
  private readonly covers: Covers;
  private readonly writer?: DatabaseWriter;
  /** The digest of a saved database that this job has put back, and must leave as it is. */
  private putBackDigest?: string;

  constructor(
    private readonly context: OpenContext,
    private readonly reading: Reading,
    private readonly folders: string[],
    private readonly musicFiles: string[],
  ) {
    const { contents, found, listing, access, device, state } = reading;
    this.contents = contents;
    this.notices = reading.notices;
    this.damage = reading.damage;
    this.readOnly = access.readOnly;
    this.unsettled = reading.unsettled;
    this.indexFiles = [found.path, ...(listing?.feedback.files ?? [])];
    const { model } = device;
    this.covers = new Covers(context.volume, model, new Map(Object.entries(state?.covers ?? {})));
    if (model.covers)
      this.extras = { covers: this.covers.held(contents.tracks), lyrics: new Map() };
    const options = {
      model,
      guid: access.guid,
      needsSignature: access.isUnproven,
      ownDigest: state?.ownDigest,
    };
    if (listing)
      this.writer = new DatabaseWriter(context, listing, contents.tracks, this.covers, options);
  }

  get history(): Play[] {
    return lastPlays(this.contents.tracks);
  }

  strays(): Promise<string[]> {
    return this.readOnly ? Promise.resolve([]) : findStrays(this.context.volume, ownFolders);
  }

  plays(format: AudioFormat): boolean {
    return plays(this.reading.device.model, format);
  }

  /** Names are four capitals, as iTunes gives them. The same plan gets the same ones. */
  placer(): (track: NewTrack) => Placement {
    const { tracks } = this.contents;
    const ids = new Set(tracks.map(({ id }) => id));
    const taken = [...this.musicFiles, ...tracks.map(({ path }) => path)];
    const names = new Set(taken.map((path) => fold(stemOf(path))));
    let count = 0;
    return (track) => {
      while (names.size < 26 ** 4 / 2) {
        const id = idFrom([count++, track.artist, track.album, track.title].join());
        const [high, low] = [parseInt(id.slice(0, 8), 16), parseInt(id.slice(8), 16)];
        const letters = [0, 1, 2, 3].map((place) => 65 + (Math.floor(high / 26 ** place) % 26));
        const name = String.fromCharCode(...letters);
        if (ids.has(id) || names.has(fold(name))) continue;
        ids.add(id);
        names.add(fold(name));
        const folder = this.folders[low % this.folders.length];
        return { id, path: `${folder}/${name}.${extensionFor(track)}` };
      }
      throw new CradleError('limit', 'The iPod has no file name left.');
    };
  }

  checkLimits({ tracks, playlists }: PlayerContents): string[] {
    if (tracks.length > Math.max(maxTracks, this.contents.tracks.length)) {
      throw new CradleError('limit', 'An iPod lists at most 65,534 tracks.');
    }
    const ids = new Set(tracks.map(({ id }) => id));
    for (const old of this.contents.playlists.filter(({ isSmart }) => isSmart)) {
      const list = playlists.find(({ id }) => id === old.id);
      const members = old.tracks.filter((id) => ids.has(id));
      if (list?.name === old.name && list.tracks.join() === members.join()) continue;
      throw new CradleError(
        'unsupported',
        'It is a smart playlist, which Cradle does not change.',
        {
          path: old.name,
          remedy: 'Make an ordinary playlist of its tracks, or edit it in iTunes or Finder.',
        },
      );
    }
    const { memoryMb = 32 } = this.reading.device.model;
    const isCrowded =
      tracks.length > this.contents.tracks.length &&
      tracks.length * databaseBytes.track > memoryMb * 2 ** 20;
    const crowded =
      `An iPod keeps its whole database in memory, and that of ${countOf(tracks.length, 'track')} ` +
      `may not fit in ${memoryMb} MB. If it no longer starts, connect it in disk mode and remove some.`;
    return [...this.reading.warnings, ...(isCrowded ? [crowded] : [])];
  }

  /** The database, Cradle's copy of the one before, and the next one while it is written. */
  reservedBytes({ tracks, folders, lists, entries }: ContentsSize, clusterBytes: number): number {
    const { base, track, list, entry } = databaseBytes;
    const usual = 3 * (base + tracks * track + lists * list + entries * entry + clusterBytes);
    const present = 2 * (this.reading.found.file?.bytes.length ?? 0);
    const newAlbums = Math.max(0, folders - this.albums().size);
    return Math.max(usual, present) + this.covers.reservedBytes(tracks, newAlbums, clusterBytes);
  }

  private readonly albums = once(
    () => new Set(this.contents.tracks.map((t) => `${t.albumArtist || t.artist}\0${t.album}`)),
  );

  /** The file keeps its tags too, for Rockbox and for the day that the database is lost. */
  async *encode(track: Track, audio: Audio): AsyncGenerator<Uint8Array> {
    let bytes = 0;
    const edges = new Edges();
    async function* chunks(): AsyncGenerator<Uint8Array> {
      for await (const chunk of audio.chunks) {
        edges.add(chunk);
        yield chunk;
      }
    }
    for await (const chunk of encodeTrack(
      track,
      { ...audio, chunks: chunks() },
      { showsArt: false },
    )) {
      bytes += chunk.length;
      yield chunk;
    }
    this.writer?.written.set(track.path, { ...audioFieldsOf(audio, edges), bytes });
  }

  offerCover(track: Track, load: CoverLoader, madeFrom?: string): Promise<void> {
    return this.covers.offer(track, load, madeFrom);
  }

  /** An iPod shows what its database says, so an edit changes no file. */
  rewrite(from: Track): Chunks {
    return streamOf(() => this.openAudio(from));
  }

  openAudio({ path }: Track): Promise<ByteSource> {
    return this.context.volume.open(path);
  }

  /** Where the database says nothing of another program's track, the file's own tags stay. */
  exportOf(track: Track): { path: string; chunks: Chunks } {
    const tags = isWrittenByCradle(track) ? pickTags(track) : nonEmpty(pickTags(track));
    if (tags.title === stemOf(track.path)) delete tags.title;
    const open = (): Promise<ByteSource> => this.openAudio(track);
    const chunks = isProtected(track)
      ? streamOf(open)
      : streamEdited(open, (file) => retagged(file, tags).catch(orUntouched(file)));
    return { path: pathByTags(track, extensionOf(track.path) || 'mp3'), chunks };
  }

  exportNotices(tracks: Track[]): string[] {
    const { listing } = this.reading;
    const records = listing?.file.database.tracks ?? [];
    const bought = new Set(listing?.ids.filter((_, at) => records[at]?.buyerId));
    return tracks
      .filter((track) => isProtected(track) || bought.has(track.id))
      .map(
        ({ title }) =>
          `“${title}” is locked with DRM, and is copied as it is. It plays only where its buyer is signed in.`,
      );
  }

  async commit(contents: PlayerContents): Promise<void> {
    if (this.putBackDigest) return;
    if (this.readOnly) throw toError(this.readOnly);
    if (!this.writer) {
      throw new CradleError('damaged', 'This iPod has no database to edit.', {
        remedy: setUpRemedy,
      });
    }
    await this.writer.commit(contents);
  }

  /** Its music folders stay, also when they are empty. */
  pruneFolders(): Promise<void> {
    return Promise.resolve();
  }

  driverState(): { ipod: IpodState } {
    const { access } = this.reading;
    const stored = this.context.storedTracks.driverState;
    return {
      // What Rockbox's driver left there is needed when the owner switches back.
      ...(typeof stored === 'object' && stored),
      ipod: {
        digest: this.putBackDigest ?? this.writer?.digest,
        ownDigest: this.putBackDigest ?? this.writer?.ownDigest,
        guid: access.guid,
        covers: this.covers.state(),
      },
    };
  }

  async diagnose(originalId?: string): Promise<Diagnosis> {
    const { context, reading } = this;
    if (originalId === undefined) return diagnose(reading, context);
    const original = await readOriginal(reading.device.header.id, originalId);
    return {
      findings: [findingOfPutBack(reading, original)],
      repair: async () => {
        await putBack(context.volume, reading, original);
        const storedTracks = { ...context.storedTracks, driverState: { ipod: { covers: {} } } };
        const { contents, found } = await readIpod({ ...context, storedTracks });
        this.putBackDigest = found.file?.digest;
        return contents;
      },
    };
  }
}

function isProtected({ path }: Track): boolean {
  return protectedExtensions.includes(extensionOf(path));
}
