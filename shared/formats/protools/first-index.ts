/** The index of the first of `sorted` that `isPast`, or their count. */
export function firstIndex<Item>(sorted: Item[], isPast: (item: Item) => boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isPast(sorted[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}
