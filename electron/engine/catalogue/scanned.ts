import type { Tags } from '../../../shared/tags.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';

/** A track as its own file describes it, before its folder and album are known. Plain JSON. */
export type ScannedTrack = Pick<
  CatalogueTrack,
  | 'location'
  | 'part'
  | 'identity'
  | 'tags'
  | 'untitled'
  | 'format'
  | 'needsConversion'
  | 'durationMs'
  | 'bytes'
> & {
  /** `tags`, where they were in an old code page, read in the one that its album suggests. */
  recovered?: Tags;
};
