// A session has no checksum, and damage that leaves the headers around it in place breaks no
// structure. It is found by its look: real fields are full of zero bytes, while anything that
// overwrites a masked file turns into bytes without any.

import { isUsualType, payloadOf, type Block, type BlockFinder } from './blocks.ts';
import type { Stretch } from './holes.ts';
import { layoutsByType } from './layouts/by-type.ts';
import { insert } from './layouts/mixer.ts';
import { maxNesting } from './limits.ts';

const sector = 512;
const shortestBlank = 48;
const tab = 9;
const shortestNoise = 96;
/** Real blocks hold lists of random ids, of 160 bytes so far, between their children. */
const shortestAmongFields = 400;
/** How many bytes of real fields may pass for noise, at either end of it. */
const slack = 32;
/** What real fields and names repeat at length. */
const fillers = new Set([0, 1, 0xff, ...new TextEncoder().encode(' *-.=_')]);
const plugInInstances = [0x1037, 0x2613];

/** Types that may hold any bytes: faders, plug-in settings, notes, points, and two not understood. */
const dataTypes = new Set([0x1029, 0x1038, 0x2000, 0x204b, 0x2511, 0x260a, 0x2637]);

interface Suspect extends Stretch {
  /** Stored as a blank that no field explains, which counts however short it is. */
  isBlank?: boolean;
}

/** `file` is as it was stored, and `blocks` are the top-level ones of its unmasked bytes. */
export function findOverwritten(file: Uint8Array, finder: BlockFinder, blocks: Block[]): Stretch[] {
  const { bytes } = finder;
  const blanks = blankRuns(file).map((run) => ({
    ...run,
    isBlank: !fillers.has(bytes[run.start + 8] ?? 0),
  }));
  const noise = noiseIn(bytes).filter((stretch) => !isText(finder, stretch));
  const suspects: Suspect[] = [
    ...widened(bytes, noise),
    ...blanks.filter(({ start, end, isBlank }) => isBlank || end - start >= sector),
  ];
  suspects.sort((one, other) => one.start - other.start);
  return [
    ...blanks.filter((run) => isWiped(bytes, run)),
    ...outOfPlace(finder, suspects, blocks, shortestNoise, 0),
  ];
}

/** Stretches with few zeros, and no two bytes of 0x00 or of 0xff in a row. */
function noiseIn(bytes: Uint8Array): Stretch[] {
  const found: Stretch[] = [];
  let [start, zeros] = [0, 0];
  for (let at = 0; at <= bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte !== 0 && byte !== 0xff) continue;
    if (at < bytes.length && bytes[at + 1] !== byte) {
      zeros++;
      continue;
    }
    const length = at - start;
    if (length >= shortestNoise && zeros * 8 < length) found.push({ start, end: at });
    while (bytes[at + 1] === byte) at++;
    [start, zeros] = [at + 1, 0];
  }
  return found;
}

/** Random bytes have a pair of zeros now and then, which does not end them. */
function widened(bytes: Uint8Array, stretches: Stretch[]): Stretch[] {
  const isPair = (at: number, step: number): boolean =>
    bytes[at] === bytes[at + step] && (bytes[at] === 0 || bytes[at] === 0xff);
  const pastPairs = (edge: number, step: number): number => {
    for (;;) {
      let at = edge + 2 * step;
      while (at >= 0 && at < bytes.length && !isPair(at, step)) at += step;
      if (Math.abs(at - edge) < slack / 2 || bytes[edge + 2 * step] === bytes[edge]) return edge;
      edge = at;
    }
  };
  const joined: Stretch[] = [];
  for (const { start, end } of stretches) {
    if (start < (joined.at(-1)?.end ?? 0)) continue;
    joined.push({ start: pastPairs(start - 1, -1) + 1, end: pastPairs(end, 1) });
  }
  return joined;
}

/** Whether a length near its start accounts for a stretch, as it does for a long name. */
function isText({ bytes, view, little }: BlockFinder, { start, end }: Stretch): boolean {
  for (let at = Math.max(0, start - 4); at < start + slack; at++) {
    const textEnd = at + 4 + view.getUint32(at, little);
    if (textEnd > end - slack && textEnd <= end + 2)
      return bytes.subarray(at + 4, textEnd - 2).every((byte) => byte >= tab);
  }
  return false;
}

/** Runs of 0x00 or 0xff, which is how a lost part of a disk reads. */
function blankRuns(file: Uint8Array): Stretch[] {
  const runs: Stretch[] = [];
  for (let at = 0; at < file.length; at += shortestBlank) {
    const byte = file[at];
    if (byte !== 0 && byte !== 0xff) continue;
    let [start, end] = [at, at];
    while (file[start - 1] === byte) start--;
    while (file[end] === byte) end++;
    if (end - start >= shortestBlank) runs.push({ start, end });
    at = end - 1;
  }
  return runs;
}

/**
 * Real data is stored as a blank only where it repeats the very byte that masks it. It does not
 * follow the mask as that changes, nor start and stop with the sectors.
 */
function isWiped(unmasked: Uint8Array, { start, end }: Stretch): boolean {
  if (end - start < sector) return false;
  const byte = unmasked[start + 8];
  if (unmasked[start + 9] !== byte || unmasked[end - 9] !== byte) return true;
  const isAligned = (start + 4) % sector <= 4 && end % sector <= 4;
  return isAligned && unmasked[start - 1] !== byte && unmasked[end] !== byte;
}

/**
 * Those of `suspects` that run over the end of one of `blocks`, or are longer than real fields
 * can be: `shortest` between the blocks, and inside one as its type allows. Both lists are in order.
 */
function outOfPlace(
  finder: BlockFinder,
  suspects: Suspect[],
  blocks: Iterable<Block>,
  shortest: number,
  depth: number,
): Stretch[] {
  const found: Stretch[][] = [];
  const isLong = ({ start, end, isBlank }: Suspect): boolean =>
    end - start >= shortest || (isBlank === true && shortest < Infinity);
  let next = 0;
  const takeBefore = (offset: number): Suspect[] => {
    const first = next;
    while ((suspects[next]?.start ?? Infinity) + slack < offset) next++;
    return suspects.slice(first, next);
  };
  for (const block of blocks) {
    found.push(takeBefore(block.offset).filter(isLong));
    const begun = takeBefore(block.end);
    const inside = begun.filter(({ end }) => end <= block.end + slack);
    found.push(begun.filter(({ end }) => end > block.end + slack));
    if (inside.length > 0 && depth < maxNesting && !dataTypes.has(block.type)) {
      const isFlat = layoutsByType.get(block.type)?.flat;
      const children = isFlat ? [] : childrenOf(finder, block);
      found.push(outOfPlace(finder, inside, children, shortestIn(finder, block), depth + 1));
    }
    if (next === suspects.length) break;
  }
  return [...found.flat(), ...suspects.slice(next).filter(isLong)];
}

/** Passes over a header of a strange type: it is data, or damage has begun inside it. */
function* childrenOf(finder: BlockFinder, parent: Block): Generator<Block> {
  let child = finder.next(payloadOf(parent), parent.end);
  while (child) {
    const isReal = isUsualType(child.type);
    if (isReal) yield child;
    child = finder.next(isReal ? child.end : child.offset + 1, parent.end);
  }
}

function shortestIn(finder: BlockFinder, block: Block): number {
  // What a plug-in keeps beside its settings is not known, but the settings must be there.
  const isPlugIn =
    plugInInstances.includes(block.type) && finder.next(payloadOf(block), block.end, insert.type);
  return layoutsByType.has(block.type) && !isPlugIn ? shortestAmongFields : Infinity;
}

/** Real points of a gain or a fader may look like noise, but are in order and within reach. */
export function areNoise(points: [time: number, decibels: number][]): boolean {
  return (
    points.some(([time], index) => time < (points[index - 1]?.[0] ?? 0)) &&
    points.some(([, decibels]) => !(decibels >= -300 && decibels <= 50))
  );
}
