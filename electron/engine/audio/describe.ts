import type { AudioFormat } from '../../../shared/audio-format.ts';
import { noTags, type Tags } from '../../../shared/tags.ts';
import { stemOf } from '../../../shared/names.ts';
import { slice } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { refuseProtected } from './drm.ts';
import { formatOf } from './format.ts';
import { chaptersOf, cueSheetOf, type Chapter } from './metadata/chapters.ts';
import { metadataOf } from './metadata/metadata.ts';
import { measureFrames } from './mpeg/measure.ts';
import { sniff, type Layout } from './sniff.ts';
import { tagsOf } from './tags.ts';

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
  layout: Layout;
}

/** A file's tags and format, judged by content. Its audio is read only to count its frames. */
export async function describeAudio(source: ByteSource, fileName: string): Promise<Description> {
  const layout = await sniff(source);
  const { container, frames, start } = layout;
  const body = slice(source, start);
  const mpeg = frames && (await measureFrames(source, frames));

  await refuseProtected(body, container);
  // Broken tags must not keep good frames off the player.
  const parsed = await metadataOf(body, container);
  const known = mpeg?.format ?? (parsed && formatOf(parsed, container, body.size));
  const { metadata, format } = known
    ? { metadata: parsed, format: known }
    : await (await import('./metadata/probe.ts')).probe(body, container, parsed);

  const own = metadata ? tagsOf(metadata) : noTags;
  const inFront = start > 0 ? await statedInFront(source, start) : [];
  const tags: Tags = inFront.length > 0 ? { ...own, ...Object.fromEntries(inFront) } : own;
  // A copy starts behind that tag, and would lose what only the tag holds.
  const losesTags = inFront.some(([field, value]) => own[field as keyof Tags] !== value);
  const hasVideo = Boolean(metadata?.format.hasVideo);
  const seconds = metadata?.format.duration ?? 0;
  return {
    tags: { ...tags, title: tags.title || stemOf(fileName).normalize() },
    untitled: !tags.title,
    format,
    durationMs:
      mpeg?.durationMs ??
      (Number.isFinite(seconds) && seconds > 0 ? Math.round(seconds * 1000) : 0),
    needsConversion: hasVideo || losesTags || Boolean(metadata?.isChained),
    hasVideo,
    isCutShort: mpeg?.isCutShort ?? metadata?.isCutShort ?? false,
    chapters: metadata ? chaptersOf(metadata) : [],
    cueSheet: metadata && cueSheetOf(metadata),
    cueBlock: metadata?.cueBlock,
    layout,
  };
}

/** What the ID3 tags say that a tagger put in front of a container that allows none. */
async function statedInFront(source: ByteSource, end: number): Promise<[string, unknown][]> {
  const metadata = await metadataOf(slice(source, 0, end), 'mpeg');
  return Object.entries(metadata ? tagsOf(metadata) : {}).filter(([, value]) => value);
}
