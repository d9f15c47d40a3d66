import type { Tags } from '../../../shared/tags.ts';
import type { Description } from '../audio/describe.ts';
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
> &
  Pick<Description, 'picture' | 'lyrics' | 'score'> & {
    /** Set only for a file that breaks off before the end that its headers promise. */
    isCutShort?: true;
    /** `tags`, where they were in an old code page, read in the one that its album suggests. */
    recovered?: Tags;
  };
