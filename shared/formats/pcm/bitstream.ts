import { CradleError } from '../../errors.ts';

/** How a frame begins: DTS in words of 16 and of 14 bits, and a burst of IEC 61937 (S/PDIF). */
const syncs: [first: number, second: number, kind: 'dts' | 'spdif'][] = [
  [0x7ffe, 0x8001, 'dts'],
  [0x1fff, 0xe800, 'dts'],
  [0xf872, 0x4e1f, 'spdif'],
];
/** Each frame takes the place of the samples that it codes, which are a multiple of 256. */
const frameUnitBytes = 1024;

/** The first frame of surround sound among stereo samples of 16 bits, in either byte order. */
export function findBitstream(
  bytes: Uint8Array,
): { kind: 'dts' | 'spdif'; offset: number } | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const kinds = new Map<number, 'dts' | 'spdif'>();
  const swapped = (word: number): number => ((word & 0xff) << 8) | (word >> 8);
  for (const [first, second, kind] of syncs) {
    kinds.set((first << 16) | second, kind).set((swapped(first) << 16) | swapped(second), kind);
  }
  let last: number | undefined;
  for (let at = 0; at + 4 <= bytes.length; at += 2) {
    const kind = kinds.get(view.getInt32(at));
    if (!kind) continue;
    // Loud music may hold one by chance, but not two at a frame's distance with none between.
    const distance = at - (last ?? at);
    if (distance >= frameUnitBytes && repeats(view, at, distance)) {
      return { kind, offset: at - distance };
    }
    last = at;
  }
  return undefined;
}

/** A third frame follows at the same distance, unless the bytes end first. */
function repeats(view: DataView, at: number, distance: number): boolean {
  const next = at + distance;
  return next + 4 > view.byteLength
    ? distance % frameUnitBytes === 0
    : view.getInt32(next) === view.getInt32(at);
}

/** The reading of a library does not decode every packed file, and so can miss it. */
export function unnoticedCode(): CradleError {
  const message = 'It holds surround sound (DTS or Dolby) in code, which would play as noise.';
  return new CradleError('unsupported', message, {
    remedy: 'Save it as WAV, from which Cradle decodes it.',
  });
}

/** Two channels of samples from -1 to 1, as the 16 bits that they were decoded from. */
export function wordsOf([left, right]: Float32Array[]): Uint8Array {
  const words = new Int16Array(2 * (right?.length ?? 0));
  for (let at = 0; at < words.length; at++)
    words[at] = ((at % 2 ? right : left)?.[at >> 1] ?? 0) * 32_768;
  return new Uint8Array(words.buffer);
}
