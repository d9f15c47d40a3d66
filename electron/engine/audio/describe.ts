import { crc32 } from 'node:zlib';
import type { AudioFormat } from '../../../shared/audio-format.ts';
import { readTags } from '../../../shared/formats/tags/read.ts';
import type { Score } from '../../../shared/formats/tags/scales.ts';
import { overruled, pickTags, withoutSoundCheck, type Tags } from '../../../shared/tags.ts';
import { stemOf } from '../../../shared/names.ts';
import { slice } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { carriedBy } from './bitstream.ts';
import { refuseProtected } from './drm.ts';
import { formatOf } from './format.ts';
import { chaptersOf, cueSheetOf } from './metadata/chapters.ts';
import { metadataOf } from './metadata/metadata.ts';
import type { Chapter, Metadata } from './metadata/parse.ts';
import { measureFrames } from './mpeg/measure.ts';
import { sniff, type Layout } from './sniff.ts';
import { entriesOf, tagsOf } from './tags.ts';

export interface Description {
  tags: Tags;
  /** The title is the file's name. */
  untitled: boolean;
  format: AudioFormat;
  /** Of MPEG audio an estimate that is not too short. Else what the headers claim, or 0. */
  durationMs: number;
  /** A copy would not do, even on a player that knows its format. */
  needsConversion: boolean;
  hasVideo: boolean;
  /** The file breaks off before the end that its headers or its last packet promise. */
  isCutShort: boolean;
  /** As the file lists them, unchecked. */
  chapters: Chapter[];
  /** The text of a CUESHEET tag. */
  cueSheet?: string;
  /** The body of FLAC's CUESHEET block. */
  cueBlock?: Uint8Array;
  /** A short checksum of its embedded pictures, if it has any. It changes when they do. */
  picture?: string;
  /** The same of its lyrics, which `embeddedLyrics` reads. */
  lyrics?: string;
  /** Its rating, where that is a bare number whose scale the file does not state. */
  score?: Score;
  layout: Layout;
}

/** A file's tags and format, judged by content. Its audio is read only to count its frames. */
export async function describeAudio(
  source: ByteSource,
  fileName: string,
  measure = measureFrames,
): Promise<Description> {
  const layout = await sniff(source);
  const { container, frames, start } = layout;
  const body = slice(source, start);
  const mpeg = frames && (await measure(source, frames));

  await refuseProtected(body, container);
  // Broken tags must not keep good frames off the player.
  const parsed = await metadataOf(body, container);
  const known = mpeg?.format ?? (parsed && formatOf(parsed, container, body.size));
  const { metadata, format } = known
    ? { metadata: parsed, format: known }
    : await (await import('./metadata/probe.ts')).probe(body, container, parsed);

  const read = readTags(metadata ? entriesOf(metadata) : []);
  const own = read.tags;
  const inFront = start > 0 ? await statedInFront(source, start) : [];
  const tags = inFront.length > 0 ? overruled(own, Object.fromEntries(inFront)) : own;
  // A copy starts behind that tag, and would lose what only the tag holds.
  const losesTags = inFront.some(([field, value]) => own[field as keyof Tags] !== value);
  const hasVideo = Boolean(metadata?.format.hasVideo);
  const seconds = metadata?.format.duration ?? 0;
  const carries = mpeg ? undefined : await carriedBy(source, layout, format, seconds);
  return {
    tags: { ...tags, title: tags.title || stemOf(fileName).normalize() },
    untitled: !tags.title,
    format: carries ? { ...format, carries } : format,
    durationMs:
      mpeg?.durationMs ??
      (Number.isFinite(seconds) && seconds > 0 ? Math.round(seconds * 1000) : 0),
    needsConversion: hasVideo || losesTags || Boolean(metadata?.isChained) || carries !== undefined,
    hasVideo,
    isCutShort: mpeg?.isCutShort ?? metadata?.isCutShort ?? false,
    chapters: metadata ? chaptersOf(metadata) : [],
    cueSheet: metadata && cueSheetOf(metadata),
    cueBlock: metadata?.cueBlock,
    picture: metadata && pictureChecksum(metadata),
    lyrics: read.lyrics && crc32(read.lyrics).toString(36),
    score: tags.rating === own.rating ? read.score : undefined,
    layout,
  };
}

function pictureChecksum({ pictures = [], common }: Metadata): string | undefined {
  const all = pictures.length > 0 ? pictures : (common?.picture ?? []).map(({ data }) => data);
  if (all.length === 0) return undefined;
  return all.reduce((sum, bytes) => crc32(bytes, sum), 0).toString(36);
}

/** What the ID3 tags say that a tagger put in front of a container that allows none. */
async function statedInFront(source: ByteSource, end: number): Promise<[string, unknown][]> {
  const metadata = await metadataOf(slice(source, 0, end), 'mpeg');
  return Object.entries(metadata ? pickTags(withoutSoundCheck(tagsOf(metadata))) : {}).filter(
    ([, value]) => value,
  );
}
