import * as v from 'valibot';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { baseName, fold, folderOf, within } from '../../../../shared/names.ts';
import { pruneFolders, removeFiles, replaceFile } from '../../storage/durable.ts';
import { readWhole } from '../../storage/lookup.ts';
import type { Volume } from '../../storage/volume.ts';
import type { CoverLoader, ContentsSize } from '../player.ts';
import type { Firmware } from './firmware.ts';
import type { TrackFiles } from './track-files.ts';

const stateSchema = v.object({
  /** The cover files that Cradle wrote. No other picture is ever replaced or deleted. */
  covers: v.array(v.object({ path: v.string(), bytes: v.number() })),
});
type OwnCover = v.InferOutput<typeof stateSchema>['covers'][number];

const coverName = /^(cover|folder)\.(jpe?g|bmp)$/i;
const folderKey = ({ path }: { path: string }): string => fold(folderOf(path));

/** The cover files beside a player's albums. Maps and sets go by the folded folder. */
export class Covers {
  private readonly own: Map<string, OwnCover>;
  private readonly waiting = new Map<string, { path: string; jpeg: Uint8Array }>();
  /** Folders that have a cover, or were offered one in this job. */
  private readonly covered: Set<string>;
  private readonly oldFolders: Map<string, string>;

  constructor(
    private readonly volume: Volume,
    private readonly wanted: Firmware['cover'],
    { listing, tracks }: Pick<TrackFiles, 'listing' | 'tracks'>,
    stored: unknown,
  ) {
    const isCover = (name: string): boolean =>
      coverName.test(name) || name.toLowerCase() === wanted?.fileName.toLowerCase();
    const present = new Set(listing.files.filter((path) => isCover(baseName(path))));
    const own = v.is(stateSchema, stored) ? stored.covers : [];
    this.own = new Map(
      own.filter(({ path }) => present.has(path)).map((cover) => [folderKey(cover), cover]),
    );
    this.covered = new Set([...present].map((path) => folderKey({ path })));
    this.oldFolders = new Map(this.own.size ? tracks.map((t) => [t.id, folderKey(t)]) : []);
  }

  /** A JPEG of a photograph stays well below a byte for each pixel. */
  private get maxBytes(): number {
    return this.wanted ? 2048 + this.wanted.pixels ** 2 : 0;
  }

  reservedBytes({ folders }: ContentsSize, clusterBytes: number): number {
    return folders * Math.ceil(this.maxBytes / clusterBytes) * clusterBytes;
  }

  async offer(track: Track, load: CoverLoader): Promise<void> {
    const folder = folderKey(track);
    if (!this.wanted || this.covered.has(folder)) return;
    this.covered.add(folder);
    const jpeg = await load(this.wanted.pixels);
    const path = within(folderOf(track.path), this.wanted.fileName);
    if (jpeg && jpeg.length <= this.maxBytes) this.waiting.set(folder, { path, jpeg });
  }

  /** Writes the covers of folders that now hold tracks, and deletes those of folders that do not. */
  async commit(tracks: Track[]): Promise<void> {
    if (this.own.size + this.waiting.size === 0) return;
    for (const track of tracks) await this.followMove(track);
    const folders = groupBy(tracks, folderKey);
    for (const [folder, { path, jpeg }] of this.waiting) {
      const members = folders.get(folder);
      if (!members) continue;
      this.waiting.delete(folder);
      // In a folder of mixed albums it would show for the wrong ones.
      if (new Set(members.flatMap(({ album }) => fold(album) || [])).size > 1) continue;
      await replaceFile(this.volume, path, jpeg);
      this.own.set(folder, { path, bytes: jpeg.length });
    }
    const unused: string[] = [];
    for (const [folder, cover] of this.own) {
      if (folders.has(folder)) continue;
      const bytes = await this.volume.sizeOf(cover.path);
      if (bytes === 0 || bytes === cover.bytes) unused.push(cover.path);
      this.own.delete(folder);
    }
    await removeFiles(this.volume, unused);
    await pruneFolders(this.volume, unused);
  }

  /** Names the waiting covers too, since it is stored before they are written. */
  state(): { covers?: OwnCover[] } {
    const waiting = [...this.waiting.values()].map(({ path, jpeg }) => ({
      path,
      bytes: jpeg.length,
    }));
    const covers = [...this.own.values(), ...waiting];
    return { covers: covers.length > 0 ? covers : undefined };
  }

  private async followMove(track: Track): Promise<void> {
    const cover = this.own.get(this.oldFolders.get(track.id) ?? '');
    if (!cover || this.covered.has(folderKey(track))) return;
    if ((await this.volume.sizeOf(cover.path)) !== cover.bytes) return;
    await this.offer(track, () => readWhole(this.volume, cover.path, cover.bytes));
  }
}
