import { CradleError } from '../../../../shared/errors.ts';
import {
  checkCueSheetSize,
  decodeCueSheet,
  maxCueTracks,
  type CueSheet,
} from '../../../../shared/formats/cue/decode.ts';
import { decodeCueBlock } from '../../../../shared/formats/cue/flac-block.ts';
import type { Description } from '../../audio/describe.ts';
import { marksByFile } from './cue-marks.ts';
import type { Marks } from './marks.ts';

type Embedded = Pick<Description, 'format' | 'chapters' | 'cueSheet' | 'cueBlock'>;

/** What a file itself says of the tracks in it. Whatever cannot be read leaves the file whole. */
export function embeddedMarks({ format, chapters, cueSheet, cueBlock }: Embedded): Marks[] {
  return [
    ...(cueSheet ? cueMarks(() => decodeText(cueSheet)) : []),
    ...chapterMarks(chapters),
    ...(cueBlock ? cueMarks(() => decodeCueBlock(cueBlock, format.sampleRate)) : []),
  ];
}

function decodeText(text: string): CueSheet {
  checkCueSheetSize(text.length);
  return decodeCueSheet(text.split(/[\r\n]+/));
}

function cueMarks(decode: () => CueSheet): Marks[] {
  try {
    const marks = [...marksByFile(decode()).values()];
    // A sheet for several files does not say which of them this one is.
    return marks.length === 1 ? marks : [];
  } catch (error) {
    if (error instanceof CradleError) return [];
    throw error;
  }
}

function chapterMarks(chapters: Embedded['chapters']): Marks[] {
  if (chapters.length < 2 || chapters.length > maxCueTracks) return [];
  const starts = chapters
    .filter(({ startMs }) => Number.isFinite(startMs))
    .sort((a, b) => a.startMs - b.startMs)
    .map(({ title, startMs }) => {
      const name = title.replace(/\p{Cc}+/gu, ' ').trim();
      return {
        seconds: Math.max(0, startMs) / 1000,
        tags: name ? { title: name.normalize() } : {},
      };
    });
  return [{ kind: 'chapters', starts }];
}
