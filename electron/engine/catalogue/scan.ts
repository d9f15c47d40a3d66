import { toFault, type Fault } from '../../../shared/errors.ts';
import { baseName } from '../../../shared/names.ts';
import { describeAudio } from '../audio/describe.ts';
import { identityOf } from '../audio/identity.ts';
import { openLocation, pathOf, type AudioLocation } from '../audio/location.ts';
import { checkWrap, readWrapIndex } from '../audio/wrap/index.ts';
import { openFile, slice, withSource } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { withReadsBuffered } from './buffered.ts';
import { isAudioName } from './file-kinds.ts';
import type { FoundFile } from './listing.ts';
import { embeddedMarks, type Marks } from './parts/marks.ts';
import type { ScannedTrack } from './scanned.ts';

/** All that one file says. */
export interface Scan {
  /** Several for an Mp3Wrap file, and none for a file that is of no use. */
  tracks: ScannedTrack[];
  /** Its chapters, and the cue sheets in its tags. */
  marks?: Marks[];
  faults?: Fault[];
}

/** Reads a file's tags, its format and samples of its sound. Throws only when cancelled. */
export async function scanFile(
  { id, location }: Pick<FoundFile, 'id' | 'location'>,
  blocking: boolean,
  signal?: AbortSignal,
): Promise<Scan> {
  const scan = async (source: ByteSource): Promise<Scan> =>
    (await scanWrapped(source, location, signal)) ?? scanAudio(source, baseName(id), location);
  try {
    const opening =
      location.entry || location.isRaw
        ? openLocation(location, signal)
        : openFile(location.path, { blocking });
    return await withSource(opening, (file) => withReadsBuffered(file, scan));
  } catch (error) {
    signal?.throwIfAborted();
    return { tracks: [], faults: [{ ...toFault(error), path: pathOf(location) }] };
  }
}

async function scanWrapped(
  source: ByteSource,
  file: AudioLocation,
  signal?: AbortSignal,
): Promise<Scan | undefined> {
  const wrap = await readWrapIndex(source);
  if (!wrap) return undefined;
  await checkWrap(source, wrap, { signal });
  const [tracks, faults]: [ScannedTrack[], Fault[]] = [[], []];
  for (const [index, { name: written, start, end }] of wrap.parts.entries()) {
    const name = written.replaceAll('\\', '/');
    try {
      const bytes = slice(source, start, end);
      const scan = await scanAudio(bytes, name, { ...file, range: { start, end } });
      tracks.push(...scan.tracks.map((track) => ({ ...track, part: index + 1 })));
    } catch (error) {
      const fault = toFault(error);
      const message = `Its part ${name} is of no use. ${fault.message}`;
      // Such files also hold covers and text.
      if (isAudioName(name)) faults.push({ ...fault, message, path: pathOf(file) });
    }
  }
  return { tracks, faults };
}

async function scanAudio(source: ByteSource, name: string, location: AudioLocation): Promise<Scan> {
  const description = await describeAudio(source, name);
  const { tags, untitled, format, needsConversion, durationMs, layout } = description;
  const { identity, bytes } = await identityOf(source, layout);
  const { picture, lyrics, score } = description;
  const isCutShort = description.isCutShort || undefined;
  const sound = { identity, format, needsConversion, durationMs, bytes, isCutShort };
  const track = { location, tags, untitled, picture, lyrics, score, ...sound };
  const marks = embeddedMarks(description);
  return marks.length > 0 ? { tracks: [track], marks } : { tracks: [track] };
}
