// A crash or a full disk can cut a file short. Its track is then the only whole copy.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { CradleError, toFault, type Fault } from '../../../../shared/errors.ts';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { once } from '../../../../shared/once.ts';
import { examineAudio } from '../../audio/examine.ts';
import type { Player } from '../../players/player.ts';
import { checksumOf } from '../../storage/checksum.ts';
import {
  chunksOf,
  openFile,
  readAt,
  slice,
  withSource,
  type Range,
} from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import type { Transfer } from '../job.ts';
import { tagsChecksum } from './match.ts';
import type { Item, Source } from './sources.ts';

const frameSync = 0xff;
const maxFrameBytes = 2881;
/** More than converting or rounding changes a length by. */
const missedMs = 1000;

/** `items`, less those that would replace a track with its own beginning. */
export async function withoutCutShort(
  items: Item[],
  player: Player,
  skipped: Fault[],
  isSync: boolean,
): Promise<Item[]> {
  const formerOf = finderOfFormer(items, player);
  const cut = new Set<Item>();
  for (const item of items) {
    const { source } = item;
    if (!source?.fingerprint || (item.track ? !item.outdated : !isSync)) continue;
    const track = item.track ?? formerOf(source);
    // A copy that cannot be read is no reason to refuse its replacement.
    if (!track || !(await isCutShort(source, track, player).catch(() => false))) continue;
    cut.add(item);
    skipped.push(toFault(cutShort(), source.path));
  }
  return cut.size > 0 ? items.filter((item) => !cut.has(item)) : items;
}

/** Only converting shows that a file holds less than its headers claim. */
export function refuseCutConversion(
  { source, replacesMs = 0 }: Transfer,
  convertedMs: number,
): void {
  if (convertedMs + missedMs < Math.min(source.durationMs, replacesMs)) throw cutShort();
}

function cutShort(): CradleError {
  return new CradleError('damaged', 'It has been cut short, so its longer copy stays.', {
    remedy: 'Export that track to get it back, or remove it to send this file.',
  });
}

/** The track that a moved file may have had: matching goes by the whole audio, and so misses it. */
function finderOfFormer(items: Item[], player: Player): (source: Source) => Track | undefined {
  const keyOf = (path: string, title: string): string => `${basename(path)}/${title}`;
  const unclaimed = once(() => {
    const claimed = new Set(items.map(({ track }) => track));
    const tracks = player.library.tracks.filter((track) => track.origin && !claimed.has(track));
    return groupBy(tracks, ({ origin, title }) => keyOf(origin?.source ?? '', title));
  });
  return ({ path, tags }) =>
    unclaimed()
      .get(keyOf(path, tags.title))
      ?.find(({ origin }) => origin && !existsSync(origin.source));
}

async function isCutShort(source: Source, track: Track, player: Player): Promise<boolean> {
  const { origin } = track;
  if (!origin || origin.audio === source.fingerprint) return false;
  const isMpeg = source.frames > 0;
  if (isMpeg && !(await breaksOff(source))) return false;
  if (!origin.converted) return source.bytes < track.bytes && isBeginningOf(source, track, player);
  const isShorter = source.durationMs + missedMs < track.durationMs;
  // A tag at the end goes with the cut.
  return isMpeg && isShorter && (source.untitled || origin.tags === tagsChecksum(source));
}

/** An editor ends an MP3 on a whole frame. Damage ends it in part of one, or in zeros. */
async function breaksOff({ path, ranges }: Source): Promise<boolean> {
  const end = ranges.at(-1)?.end ?? 0;
  const [next] = await withSource(openFile(path), (file) => readAt(file, end, 1));
  return next === frameSync || next === 0;
}

/** Leaves out the last frame, in which the damage may begin. */
async function isBeginningOf(source: Source, track: Track, player: Player): Promise<boolean> {
  const length = Math.max(source.bytes - maxFrameBytes, source.bytes >> 1);
  const checksum = (file: ByteSource, [first]: Range[]): Promise<number> =>
    checksumOf(chunksOf(slice(file, first?.start ?? 0, (first?.start ?? 0) + length)));
  const own = await withSource(openFile(source.path), (file) => checksum(file, source.ranges));
  return withSource(player.openAudio(track), async (copy) => {
    const { ranges, bytes } = await examineAudio(copy, track.path);
    // A file that has lost less may only have lost a tag.
    return bytes > source.bytes + maxFrameBytes && own === (await checksum(copy, ranges));
  });
}
