// A crash or a full disk can cut a file short. Its track is then the only whole copy.

import { basename } from 'node:path';
import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { fileNameOf } from '../../../shared/names.ts';
import type { Tags } from '../../../shared/tags.ts';
import { describeAudio } from '../audio/describe.ts';
import { examineAudio } from '../audio/examine.ts';
import { pathOf } from '../audio/location.ts';
import { payloadOf } from '../audio/payload.ts';
import { sniff } from '../audio/sniff.ts';
import { fileTagsChecksum } from '../audio/tag-checksums.ts';
import type { Player } from '../players/player.ts';
import { chunksOf, readAt, withSource } from '../storage/byte-source.ts';
import { checksumOf } from '../storage/checksum.ts';
import type { ByteSource } from '../storage/volume.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { SourceOpener } from './checksums.ts';
import { isMadeFrom } from './questions.ts';

const frameSync = 0xff;
const maxFrameBytes = 2881;
/** More than converting or rounding changes a length by. */
const missedMs = 1000;

/** By their ids: the `sources` that are the beginning of one of `tracks`, under its name or at its place in its album. */
export async function findBeginnings(
  sources: CatalogueTrack[],
  tracks: Track[],
  player: Player,
  open: SourceOpener,
): Promise<Map<string, string>> {
  const cut = new Map<string, string>();
  const byName = groupBy(tracks, ({ origin }) => fileNameOf(origin?.source ?? ''));
  const numberOf = ({ artist, album, discNumber, trackNumber }: Tags): string =>
    [artist, album, discNumber, trackNumber].join('\0');
  const byNumber = groupBy(tracks, numberOf);
  for (const source of tracks.length > 0 ? sources : []) {
    const track =
      byName
        .get(basename(pathOf(source.location)))
        ?.find((one) => isMadeFrom(one, source) || one.title === source.tags.title) ??
      (source.tags.trackNumber > 0 ? byNumber.get(numberOf(source.tags))?.[0] : undefined);
    if (!track || source.location.span || track.origin?.part !== source.part) continue;
    const checking = withSource(open(source), (file) => isCutShort(file, source, track, player));
    // A copy that cannot be read is no reason to refuse its replacement.
    if (await checking.catch(() => false)) cut.set(source.id, track.id);
  }
  return cut;
}

async function isCutShort(
  file: ByteSource,
  source: CatalogueTrack,
  track: Track,
  player: Player,
): Promise<boolean> {
  const { origin } = track;
  const name = basename(pathOf(source.location));
  const { layout, isCutShort } = await describeAudio(file, name);
  if (isCutShort && source.bytes + maxFrameBytes < parseInt(origin?.audioChecksum ?? ''))
    return true;
  const payload = await payloadOf(file, layout);
  let { end } = payload;
  if (layout.frames) {
    const { ranges, durationMs } = await examineAudio(file, name);
    end = ranges.at(-1)?.end ?? end;
    // An editor ends an MP3 on a whole frame. Damage ends it in part of one, or in zeros.
    const [next] = await readAt(file, end, 1);
    if (next !== frameSync && next !== 0) return false;
    if (origin?.converted) {
      // A tag at the end goes with the cut.
      const hasItsTags =
        source.untitled || origin.tagsChecksum === fileTagsChecksum(source.fileTags);
      return hasItsTags && durationMs + missedMs < track.durationMs;
    }
  }
  if (origin?.converted) return false;
  return withSource(player.openAudio(track), (copy) =>
    beginsWith(copy, file, payload.start, end - payload.start),
  );
}

/** Leaves out the last frame of `file`'s audio, in which the damage may begin. */
async function beginsWith(
  copy: ByteSource,
  file: ByteSource,
  start: number,
  bytes: number,
): Promise<boolean> {
  const whole = await payloadOf(copy, await sniff(copy));
  if (whole.end - whole.start <= bytes + maxFrameBytes) return false;
  const length = Math.max(bytes - maxFrameBytes, Math.floor(bytes / 2));
  const checksum = (source: ByteSource, start: number): Promise<number> =>
    checksumOf(chunksOf(source, [{ start, end: start + length }]));
  return (await checksum(file, start)) === (await checksum(copy, whole.start));
}
