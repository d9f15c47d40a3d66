import type { IAudioMetadata } from 'music-metadata';
import { tagsIn } from '../../../shared/formats/tags/read.ts';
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

/** From the entries as they stand: music-metadata's own summary knows too few spellings. */
export function tagsOf({ native }: Pick<IAudioMetadata, 'native'>): Tags {
  const tags = tagTypes.map((type) => native[type] ?? []);
  return tagsIn(tags.map((entries) => entries.map(({ id, value }) => ({ key: id, value }))));
}
