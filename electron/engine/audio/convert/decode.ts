import { CradleError, toFault } from '../../../../shared/errors.ts';
import { demux } from './containers/demux.ts';
import type { Conversion } from './conversion.ts';
import { openDecoder } from './decoders.ts';
import type { Input } from './input.ts';
import { mixDown } from './mix-down.ts';
import type { Sound } from './stream.ts';

/** A lossy decoder holds back or trims a few frames at each end of a stream. */
const lossySlack = { seconds: 0.2, samples: 4608 };
const losslessSlackSeconds = 0.001;

/**
 * Yields the audio in one or two channels. The decoders skip what they cannot read without saying
 * so; this throws at the end if they gave less than the file holds.
 */
export async function* decodeAudio(
  input: Input,
  { format, durationMs }: Pick<Conversion, 'format' | 'durationMs'>,
): AsyncGenerator<Sound> {
  let [decoded, slack] = [0, 0];
  // A file that was cut short keeps the header of the whole song, so its packets count for more.
  let held: number | undefined;
  for (const { coding, packets, speakers } of demux(input, format)) {
    const decoder = await attempt(() => openDecoder(coding));
    let sampleRate = Infinity;
    function* passOn(sound: Sound | undefined): Generator<Sound> {
      if (!sound?.channelData[0]?.length) return;
      sampleRate = sound.sampleRate;
      decoded += sound.channelData[0].length / sampleRate;
      yield { sampleRate, channelData: mixDown(sound.channelData, speakers) };
    }
    for (const { bytes, seconds } of packets) {
      if (seconds !== undefined) held = (held ?? 0) + seconds;
      if (bytes.length > 0) yield* passOn(await attempt(() => decoder.decode(bytes)));
    }
    yield* passOn(await attempt(() => decoder.flush?.()));
    decoder.free();
    slack +=
      coding.kind === 'flac'
        ? losslessSlackSeconds
        : Math.max(lossySlack.seconds, lossySlack.samples / sampleRate);
  }
  checkLength(decoded, held ?? durationMs / 1000, slack);
}

function checkLength(decoded: number, expected: number, slack: number): void {
  if (decoded === 0) throw failure('No sound could be decoded from it.');
  if (decoded >= expected - slack) return;
  const [got, all] = [decoded, expected].map((seconds) => seconds.toFixed(2));
  throw failure(`Only ${got} of its ${all} seconds could be decoded.`);
}

async function attempt<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw failure(`Its audio could not be decoded (${toFault(error).message}).`);
  }
}

function failure(message: string): CradleError {
  const remedy = 'If it plays elsewhere, save it again from there.';
  return new CradleError('conversion-failed', message, { remedy });
}
