import type { AudioFormat } from '../../../shared/audio-format.ts';
import { noTags, type Tags } from '../../../shared/tags.ts';
import { stemOf } from '../../../shared/names.ts';
import { slice } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { refuseProtected } from './drm.ts';
import { formatOf } from './format.ts';
import { chaptersOf, cueSheetOf, type Chapter } from './metadata/chapters.ts';
import { tryMetadata } from './metadata/try.ts';
import { measureFrames } from './mpeg/measure.ts';
import { sniff, type Layout } from './sniff.ts';
import { tagsOf, withSpacedSlashes } from './tags.ts';

export interface Description {
  tags: Tags;
  /** The title is the file's name. */
  untitled: boolean;
  /** In the last of its tags that has one, or 0. */
  lastTrackNumber: number;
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

/** A file's tags and format, judged by content and without reading its audio. */
export async function describeAudio(source: ByteSource, fileName: string): Promise<Description> {
  const layout = await sniff(source);
  const { container, frames, leadingTags, start } = layout;
  const body = slice(source, start);
  const mpeg = frames && (await measureFrames(source, frames));

  await refuseProtected(body, container);
  // Broken tags must not keep good frames off the player.
  const parsed = await tryMetadata(body, container);
  const known = mpeg?.format ?? (parsed && formatOf(parsed, container, body.size));
  const { metadata, format } = known
    ? { metadata: parsed, format: known }
    : await (await import('./metadata/probe.ts')).probe(body, container, parsed);

  let tags = metadata ? tagsOf(metadata) : noTags;
  let needsConversion = Boolean(metadata?.format.hasVideo || metadata?.isChained);
  if (leadingTags.length > 1 || start > 0) {
    // Taggers edit the first of several tags, while music-metadata prefers the last.
    const first = await tryMetadata(slice(source, 0, leadingTags[0]), 'mpeg');
    const known = Object.entries(first ? tagsOf(first) : {}).filter(([, value]) => value);
    // A copy starts behind this tag, and would lose what only the tag holds.
    needsConversion ||=
      start > 0 && known.some(([field, value]) => tags[field as keyof Tags] !== value);
    tags = { ...tags, ...Object.fromEntries(known) };
  }
  tags = await withSpacedSlashes(tags, source);
  const seconds = metadata?.format.duration ?? 0;
  return {
    tags: { ...tags, title: tags.title || stemOf(fileName).normalize() },
    untitled: !tags.title,
    lastTrackNumber: metadata?.common.track.no ?? 0,
    format,
    durationMs:
      mpeg?.durationMs ??
      (Number.isFinite(seconds) && seconds > 0 ? Math.round(seconds * 1000) : 0),
    needsConversion,
    hasVideo: Boolean(metadata?.format.hasVideo),
    isCutShort: mpeg?.isCutShort ?? metadata?.isCutShort ?? false,
    chapters: metadata ? chaptersOf(metadata) : [],
    cueSheet: metadata && cueSheetOf(metadata),
    cueBlock: metadata?.cueBlock,
    layout,
  };
}
