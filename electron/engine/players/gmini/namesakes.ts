import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { baseName, folderOf } from '../../../../shared/names.ts';

/** What may tell two albums of one artist and name apart, in the order in which it is tried. */
const labels: ((track: Track) => string)[] = [
  ({ year }) => String(year || 'Unknown Year'),
  ({ path }) => folderOf(path),
];

/**
 * The albums among tracks of one artist and album name, each with a `label` for its name if there
 * are several. The catalogue names albums apart that arrive together, but it does not see those
 * that were copied by hand or came in an earlier drop.
 */
export function separateNamesakes<Item extends { track: Track }>(
  items: Item[],
): { label?: string; items: Item[] }[] {
  const albums = mostOfOneNumber(items);
  for (const labelOf of albums > 1 ? labels : []) {
    const parts = [...groupBy(items, ({ track }) => labelOf(track))];
    if (parts.length === albums && parts.every(([, part]) => mostOfOneNumber(part) <= 1)) {
      return parts.map(([label, part]) => ({ label: baseName(label) || '/', items: part }));
    }
  }
  return [{ items }];
}

/** How many tracks at most share a disc and track number. */
function mostOfOneNumber(items: { track: Track }[]): number {
  const numbered = items.filter(({ track }) => track.trackNumber > 0);
  const places = groupBy(numbered, ({ track }) => `${track.discNumber || 1}-${track.trackNumber}`);
  return [...places.values()].reduce((most, { length }) => Math.max(most, length), 0);
}
