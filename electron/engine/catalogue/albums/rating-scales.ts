// RATING=10 is five stars to one tagger and half a star to another. A file's neighbours tell which.
import { smallestScale, starsOutOf } from '../../../../shared/formats/tags/scales.ts';
import type { Scale, Score } from '../../../../shared/formats/tags/scales.ts';
import { groupBy } from '../../../../shared/lists.ts';
import { folderOf } from '../../../../shared/names.ts';
import type { ReadFile } from '../reading.ts';

/** The stars of each file whose rating is a bare number. */
export function judgeScores(files: ReadFile[]): Map<ReadFile, number> {
  const scored = files.flatMap((file) => {
    const score = file.scan.tracks[0]?.score;
    return score ? [{ file, score }] : [];
  });
  const ofLibrary = scaleOfTen(scored.map(({ score }) => score));
  const stars = new Map<ReadFile, number>();
  for (const folder of groupBy(scored, ({ file }) => folderOf(file.id)).values()) {
    const ofFolder = scaleOfTen(folder.map(({ score }) => score));
    const isAllTenths = ofFolder === 10 && folder.every(({ score: [value] }) => value <= 10);
    for (const { file, score } of folder) {
      const [value, ofTagger] = score;
      // Next to a 7, a 4 is out of ten. An 80 beside them shows several taggers, and it stays four stars.
      const small = isAllTenths ? 10 : smallestScale(value);
      const scale = value === 10 ? (ofTagger ?? ofFolder ?? ofLibrary ?? 10) : small;
      stars.set(file, starsOutOf(value, scale));
    }
  }
  return stars;
}

/** What a 10 is out of among `scores`: most of those that can have only one scale decide. */
function scaleOfTen(scores: Score[]): Scale | undefined {
  const outOfHundred = scores.filter(([value, scale]) => value > 10 || scale === 100).length;
  const outOfTen = scores.filter(([value]) => value > 5 && value < 10).length;
  if (outOfHundred === outOfTen) return undefined;
  return outOfHundred > outOfTen ? 100 : 10;
}
