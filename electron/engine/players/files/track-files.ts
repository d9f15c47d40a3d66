import { CradleError } from '../../../../shared/errors.ts';
import { groupBy } from '../../../../shared/lists.ts';
import { noTags } from '../../../../shared/tags.ts';
import type { Track } from '../../../../shared/model.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { baseName, extensionOf, fold, folderOf, stemOf } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { PathMap } from '../../../../shared/path-map.ts';
import { countOf } from '../../../../shared/units.ts';
import { spoilt } from '../../storage/memory.ts';
import { withSource } from '../../storage/byte-source.ts';
import type { Volume } from '../../storage/volume.ts';
import type { OpenContext } from '../player.ts';
import type { Firmware } from './firmware.ts';
import { claimId } from './ids.ts';
import { scanVolume } from './scan.ts';
import type { VolumeListing } from './scan.ts';
import { MissingTracks } from './missing-tracks.ts';

/** The tracks on a volume. They come from its files; an index only saves reading their tags. */
export interface TrackFiles {
  listing: VolumeListing;
  tracks: Track[];
  /** Files named like tracks that hold nothing. */
  emptyFiles: string[];
  /** Files named like tracks that hold something else. */
  notAudio: string[];
  /** The track at `path` in any letter case, or the one that has just moved away from there. */
  find(path: string): Track | undefined;
}

/** What the player's own index says of its files. */
export interface TagIndex {
  tagsOf(path: string): Partial<Tags> | undefined;
  /** Whether tags that Cradle once took from the index may be wrong, so that the file has to say. */
  mayBeMisread?(tags: Tags): boolean;
}

type Facts = Omit<Track, 'id' | 'path' | 'bytes'>;

export async function readTrackFiles(
  context: OpenContext,
  firmware: Firmware,
  index: TagIndex,
): Promise<TrackFiles> {
  const { volume, memory, onProgress } = context;
  const listing = await scanVolume(volume, onProgress);
  const isListed = (path: string): boolean => firmware.extensions.includes(extensionOf(path));
  // What Cradle copied for the player's other firmware stays a track, with its stars and lists.
  const paths = listing.files.filter((path) => isListed(path) || memory.lastAt(path)?.origin);
  const tracks: Track[] = [];
  const justRead: Track[] = [];
  const emptyFiles: string[] = [];
  const notAudio: string[] = [];
  const missing = new MissingTracks(memory, paths);
  const newPaths = new Map<string, string>();
  for (const path of paths) {
    onProgress({ item: path, done: tracks.length, total: paths.length });
    if (memory.movedTo(path) !== undefined) continue;
    const bytes = await volume.sizeOf(path);
    if (bytes === 0) emptyFiles.push(path);
    if (!bytes) continue;
    const stored = memory.recall(path, bytes);
    // A track has no length if all that is known of it came from the index.
    const isDoubtful = stored?.durationMs === 0 && !stored.origin && index.mayBeMisread?.(stored);
    const recalled = isDoubtful ? undefined : (stored ?? missing.movedTo(path, bytes));
    const learnt = recalled ? undefined : await learn(context, path, bytes, index);
    const known = recalled ?? (learnt && missing.renamedTo(path, bytes, learnt.title));
    const facts = known ?? learnt;
    if (known && known.path !== path) newPaths.set(fold(known.path), path);
    if (known && !isListed(path)) tracks.push({ ...known, origin: spoilt(known.origin) });
    else if (known?.path === path) tracks.push(known);
    else if (facts) {
      const track = { ...facts, id: (known ?? memory.lastAt(path))?.id ?? '', path, bytes };
      tracks.push(track);
      if (!known) justRead.push(track);
    } else notAudio.push(path);
  }
  await recoverAlbumText(justRead);
  giveIds(tracks);

  const byPath = once(() => new PathMap(tracks));
  const find = (path: string): Track | undefined =>
    byPath().get(path) ?? byPath().get(memory.movedTo(path) ?? newPaths.get(fold(path)) ?? '');
  return { listing, tracks, emptyFiles, notAudio, find };
}

export function unplayableNotices(tracks: Track[], { extensions }: Firmware): string[] {
  const count = tracks.filter(({ path }) => !extensions.includes(extensionOf(path))).length;
  if (count === 0) return [];
  return [
    `The player cannot play the format of ${countOf(count, 'track')} that Cradle copied earlier. ` +
      'Sync, or add the music again, to have it converted.',
  ];
}

async function learn(
  { volume, memory }: OpenContext,
  path: string,
  bytes: number,
  index: TagIndex,
): Promise<Facts | undefined> {
  const before = memory.lastAt(path);
  // A file that Cradle knew at another size was changed by hand, so the index is behind as well.
  const listed = before ? undefined : index.tagsOf(path);
  const facts = listed ? { ...listed, durationMs: 0 } : await readFacts(volume, path);
  if (!facts) return undefined;
  const title = facts.title || stemOf(path);
  // Under the same title it is still that track: with a bigger tag, or cut short.
  const same = before?.title === title ? before : undefined;
  const origin = same && (bytes < same.bytes ? spoilt(same.origin) : same.origin);
  return {
    ...(origin && { origin }),
    ...noTags,
    ...facts,
    title,
    rating: before?.rating || facts.rating || 0,
    category: 'music',
  };
}

async function readFacts(
  volume: Volume,
  path: string,
): Promise<(Partial<Tags> & { durationMs: number }) | undefined> {
  const { describeAudio } = await import('../../audio/describe.ts');
  try {
    const { tags, durationMs } = await withSource(volume.open(path), (source) =>
      describeAudio(source, baseName(path)),
    );
    return { ...tags, durationMs };
  } catch (error) {
    // A failing disk must stop the opening, or the next commit would drop good tracks.
    if (!(error instanceof CradleError)) throw error;
    if (error.code === 'not-audio') return undefined;
    if (['protected', 'unsupported', 'damaged', 'limit'].includes(error.code))
      return { durationMs: 0 };
    throw error;
  }
}

/** Text in an old code page can be recognised only from a whole album. */
async function recoverAlbumText(tracks: Track[]): Promise<void> {
  if (tracks.length === 0) return;
  const { recoverText } = await import('../../audio/tags/recover.ts');
  for (const album of groupBy(tracks, ({ path }) => folderOf(path)).values()) {
    const recovered = recoverText(album);
    album.forEach((track, index) => Object.assign(track, recovered[index]));
  }
}

/** Remembered ids go first, so that a file copied by hand never takes one away. */
function giveIds(tracks: Track[]): void {
  const taken = new Set<string>();
  const nameless: Track[] = [];
  for (const track of tracks) {
    if (track.id && !taken.has(track.id)) taken.add(track.id);
    else nameless.push(track);
  }
  for (const track of nameless) track.id = claimId(track.path, taken);
}
