import { groupBy } from '../../../shared/lists.ts';
import { extensionOf, fileNameOf } from '../../../shared/names.ts';
import { countOf } from '../../../shared/units.ts';
import { videoExtensions } from '../audio/extensions.ts';
import type { Listing } from './listing.ts';

const maxExamples = 5;
const maxKinds = 12;

/** At most three sentences on what may be music and was left alone, however much there is. */
export function passedOver({ hidden, unknown }: Listing): string[] {
  const isVideo = (path: string): boolean => videoExtensions.has(kindOf(path));
  const [videos, others] = [unknown.filter(isVideo), unknown.filter((path) => !isVideo(path))];
  const lines = [
    hidden.length > 0 &&
      `${countOf(hidden.length, 'hidden file or folder', 'hidden files and folders')}: ${examples(hidden)}`,
    videos.length > 0 && `${countOf(videos.length, 'video')}: ${examples(videos)}`,
    others.length > 0 &&
      `${countOf(others.length, 'file')} of another kind (${kinds(others)}): ${examples(others)}`,
  ];
  return lines.flatMap((line) => (line ? `Passed over ${line}. Add one by itself to try it.` : []));
}

function kindOf(path: string): string {
  return extensionOf(fileNameOf(path));
}

function kinds(paths: string[]): string {
  const counted = [...groupBy(paths, kindOf)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([kind, { length }]) => `${length} ${kind ? `.${kind}` : 'without extension'}`);
  return counted.slice(0, maxKinds).join(', ') + (counted.length > maxKinds ? ', …' : '');
}

/** One of each kind comes first. */
function examples(paths: string[]): string {
  const firsts = [...groupBy(paths, kindOf).values()].flatMap((group) => group.slice(0, 1));
  const shown = [...new Set([...firsts, ...paths])].slice(0, maxExamples);
  const rest = paths.length - shown.length;
  return shown.join(', ') + (rest > 0 ? ` and ${countOf(rest, 'other')}` : '');
}
