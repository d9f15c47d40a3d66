import type { IAudioMetadata, ITag } from 'music-metadata';
import type { TagValue } from '../../../shared/formats/tags/item.ts';
import { tagsIn } from '../../../shared/formats/tags/read.ts';
import type { Tags } from '../../../shared/tags.ts';
import { readAt } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';

/** Of several tags in one file, the one that players show comes first. */
const tagTypes = [
  'matroska',
  'vorbis',
  'ID3v2.4',
  'ID3v2.3',
  'ID3v2.2',
  'APEv2',
  'exif',
  'asf',
  'iTunes',
  'AIFF',
  'ID3v1',
];
const typesSplitAtSlashes = ['ID3v2.3', 'ID3v2.2'];
const nameFrames = /^(TPE[12]|TP[12]|TCO?M|TXXX:.*)$/;
const framesSplitAtSlashes = { artist: 'TPE1', albumArtist: 'TPE2', composer: 'TCOM' } as const;

const tagSearchBytes = 1 << 16;
/** An ID3v2.3 frame's header, its encoding and a byte order mark, with some to spare. */
const maxFrameLeadBytes = 16;

/** From the entries as they stand: music-metadata's own summary knows too few spellings. */
export function tagsOf({ native }: Pick<IAudioMetadata, 'native'>): Tags {
  return tagsIn(tagTypes.flatMap((type) => (native[type] ? [valuesOf(type, native[type])] : [])));
}

/** music-metadata splits the names of older ID3 tags at each slash, even that of AC/DC. */
function valuesOf(type: string, entries: ITag[]): TagValue[] {
  const values: TagValue[] = [];
  for (const { id, value } of entries) {
    const last = values.at(-1);
    const isSplit = last?.key === id && typesSplitAtSlashes.includes(type) && nameFrames.test(id);
    if (isSplit) last.value = `${String(last.value)}/${String(value)}`;
    else values.push({ key: id, value });
  }
  return values;
}

/** Splitting also trimmed the names, so only the tag's own bytes tell "A / B" from "A/B". */
export async function withSpacedSlashes(tags: Tags, source: ByteSource): Promise<Tags> {
  const fields = Object.keys(framesSplitAtSlashes) as (keyof typeof framesSplitAtSlashes)[];
  const slashed = fields.filter((field) => tags[field]?.includes('/'));
  if (slashed.length === 0) return tags;
  // WAV and AIFF keep the tag behind their samples.
  const starts = [0, Math.max(0, source.size - tagSearchBytes)];
  const ends = Buffer.concat(
    await Promise.all(starts.map((start) => readAt(source, start, tagSearchBytes))),
  );
  const spaced = slashed.flatMap((field) => {
    const text = tags[field]?.replaceAll('/', ' / ') ?? '';
    const start = ends.indexOf(framesSplitAtSlashes[field]);
    const isInFrame = (form: Buffer): boolean =>
      ends.subarray(start, start + maxFrameLeadBytes + form.length).includes(form);
    const forms = (['utf8', 'latin1', 'utf16le'] as const).map((code) => Buffer.from(text, code));
    return start >= 0 && forms.some(isInFrame) ? [[field, text] as const] : [];
  });
  return { ...tags, ...Object.fromEntries(spaced) };
}
