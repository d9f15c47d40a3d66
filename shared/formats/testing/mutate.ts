import { CradleError } from '../../errors.ts';

/** Numbers from 0 up to `limit`, the same on every run. */
export function seededRandom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (limit: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

const edgeWords = [0, 1, 0xff, 0xfffe, 0xffff, 0x7fffffff, 0x80000000, 0xfffffff0, 0xffffffff];

function mutate(sample: Uint8Array, random: (limit: number) => number) {
  let bytes = new Uint8Array(sample);
  for (let edits = 1 + random(6); edits > 0 && bytes.length > 4; edits--) {
    // Counts and offsets gather at the front of a file.
    const at = random(random(3) === 0 ? Math.min(96, bytes.length - 4) : bytes.length - 4);
    const from = random(bytes.length);
    const kind = random(12);
    if (kind < 4) bytes[at] = random(256);
    else if (kind < 6) bytes[at]! ^= 1 << random(8);
    else if (kind < 9) {
      const word = random(4) === 0 ? from : edgeWords[random(edgeWords.length)]!;
      new DataView(bytes.buffer).setUint32(at, word, random(2) === 0);
    } else if (kind === 9) bytes.copyWithin(at, from, from + random(64));
    else if (kind === 10) bytes.fill(random(2) * 0xff, at, at + random(600));
    else bytes = bytes.slice(0, from);
  }
  return bytes;
}

/** Seeded mutants of `samples`. CRADLE_MUTATIONS sets how many. */
export function* mutants(samples: Uint8Array[]) {
  const count = Number(process.env.CRADLE_MUTATIONS ?? 300);
  for (let seed = 0; seed < count; seed++) {
    yield { seed, bytes: mutate(samples[seed % samples.length]!, seededRandom(seed)) };
  }
}

export function allowOnlyNamedErrors(error: unknown, seed: number) {
  if (!(error instanceof CradleError)) throw new Error(`Mutant ${seed} threw`, { cause: error });
}

/** Fails unless every mutant ends in a value or a named error. */
export function mutations(samples: Uint8Array[], parse: (bytes: Uint8Array) => unknown) {
  for (const { seed, bytes } of mutants(samples)) {
    try {
      parse(bytes);
    } catch (error) {
      allowOnlyNamedErrors(error, seed);
    }
  }
}
