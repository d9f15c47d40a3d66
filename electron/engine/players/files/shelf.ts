import { CradleError } from '../../../../shared/errors.ts';
import { noTags } from '../../../../shared/tags.ts';
import type { Track } from '../../../../shared/model.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { baseName, extensionOf, fold, stemOf } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { PathMap } from '../../../../shared/path-map.ts';
import { spoilt } from '../../storage/memory.ts';
import { withSource } from '../../storage/byte-source.ts';
import type { Volume } from '../../storage/volume.ts';
import type { OpenContext } from '../player.ts';
import type { Firmware } from './firmware.ts';
import { claimId } from './ids.ts';
import { scanVolume } from './scan.ts';
import type { Contents } from './scan.ts';
import { Vanished } from './vanished.ts';

/** The tracks on a volume. The files are the truth; indexes only save reading them. */
export interface Shelf {
  contents: Contents;
  tracks: Track[];
  /** Files named like tracks that hold nothing. */
  emptyFiles: string[];
  /** Files named like tracks that hold something else. */
  notAudio: string[];
  /** The track at `path` in any letter case, or the one that has just moved away from there. */
  find(path: string): Track | undefined;
}

/** What the player's own index says of a file. */
export type Indexed = (path: string) => Partial<Tags> | undefined;

type Facts = Omit<Track, 'id' | 'path' | 'bytes'>;

export async function loadShelf(
  context: OpenContext,
  firmware: Firmware,
  indexed: Indexed,
): Promise<Shelf> {
  const { volume, memory, onProgress } = context;
  const contents = await scanVolume(volume, onProgress);
  const paths = contents.files.filter((path) => firmware.extensions.includes(extensionOf(path)));
  const tracks: Track[] = [];
  const emptyFiles: string[] = [];
  const notAudio: string[] = [];
  const vanished = new Vanished(memory, paths);
  const newPaths = new Map<string, string>();
  for (const path of paths) {
    onProgress({ item: path, done: tracks.length, total: paths.length });
    if (memory.movedTo(path) !== undefined) continue;
    const bytes = await volume.sizeOf(path);
    if (bytes === 0) emptyFiles.push(path);
    if (!bytes) continue;
    const recalled = memory.recall(path, bytes) ?? vanished.movedTo(path, bytes);
    const learnt = recalled ? undefined : await learn(context, path, bytes, indexed);
    const known = recalled ?? (learnt && vanished.renamedTo(path, bytes, learnt.title));
    const facts = known ?? learnt;
    if (known && known.path !== path) newPaths.set(fold(known.path), path);
    if (known?.path === path) tracks.push(known);
    else if (facts)
      tracks.push({ ...facts, id: (known ?? memory.lastAt(path))?.id ?? '', path, bytes });
    else notAudio.push(path);
  }
  giveIds(tracks);

  const byPath = once(() => new PathMap(tracks));
  const find = (path: string): Track | undefined =>
    byPath().get(path) ?? byPath().get(memory.movedTo(path) ?? newPaths.get(fold(path)) ?? '');
  return { contents, tracks, emptyFiles, notAudio, find };
}

async function learn(
  { volume, memory }: OpenContext,
  path: string,
  bytes: number,
  indexed: Indexed,
): Promise<Facts | undefined> {
  const before = memory.lastAt(path);
  // A file that Cradle knew at another size was changed by hand, so the index is behind as well.
  const listed = before ? undefined : indexed(path);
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
