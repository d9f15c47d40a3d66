import type { IAudioMetadata } from 'music-metadata';
import type { TagValue } from '../../../shared/formats/tags/item.ts';
import { readTags } from '../../../shared/formats/tags/read.ts';
import type { Tags } from '../../../shared/tags.ts';

/** Of several tags in one file, the one that players show comes first. */
const tagTypes = [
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

type Tagged = Pick<IAudioMetadata, 'native'>;

/** A file's tags with their entries as they stand: music-metadata's summary knows too few spellings. */
export function entriesOf({ native }: Tagged): TagValue[][] {
  return tagTypes.flatMap((type) => {
    const entries = native[type]?.map(({ id, value }) => ({ key: id, value }));
    return entries ? [entries] : [];
  });
}

export function tagsOf(metadata: Tagged): Tags {
  return readTags(entriesOf(metadata)).tags;
}
