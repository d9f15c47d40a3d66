// FFmpeg skips what it cannot decode and carries on. A track with a hole must not pass for whole.
import type { AudioFormat, Container } from '../../../../../shared/audio-format.ts';
import { CradleError } from '../../../../../shared/errors.ts';
import type { Outcome } from './ffmpeg.ts';

/** In seconds. */
interface Lengths {
  /** Where in the file this run began. */
  before: number;
  decoded: number;
  /** What the headers promise from there on. */
  claimed: number;
}

/** FFmpeg passes over their missing packets without a word. Elsewhere a gap may be a pause. */
const neverPause: Container[] = ['flac', 'ogg', 'asf'];

/** A lossy decoder holds back or trims a few frames at each end of a stream. */
const lossySlack = { seconds: 0.2, samples: 4608 };
const losslessSlackSeconds = 0.003;

/**
 * A file that is only cut short passes: its time stamps end where its sound does, and at most its
 * last packet is broken. Behind a hole, the time stamps are ahead of the sound.
 */
export function checkLength(
  format: AudioFormat,
  { errors, reachedSeconds }: Outcome,
  { before, decoded, claimed }: Lengths,
): void {
  if (errors.length === 0 && !neverPause.includes(format.container)) return;
  const brokenPackets = errors.filter((line) => line.startsWith('Error while decoding')).length;
  // The time stamps of WMA Lossless can run ahead in a file that is whole.
  const isStampedLoosely = format.codec === 'wma-lossless' && errors.length === 0 && claimed > 0;
  const reached = isStampedLoosely ? Math.min(reachedSeconds, claimed) : reachedSeconds;
  const held = Math.max(reached, brokenPackets > 1 ? claimed : 0);
  if (decoded >= held - slackOf(format)) return;
  const [got, all] = [decoded, held].map((seconds) => (before + seconds).toFixed(2));
  throw failure(`Only ${got} of its ${all} seconds could be decoded.`);
}

export function noSound([error]: string[]): CradleError {
  const cause = error?.replace(/^(\[.*?\]|input:) /, '').replace(/[.!\s]+$/, '');
  return failure(`No sound could be decoded from it${cause ? ` (${cause})` : ''}.`);
}

function slackOf({ bitsPerSample, sampleRate }: AudioFormat): number {
  if (bitsPerSample > 0) return losslessSlackSeconds;
  return Math.max(lossySlack.seconds, lossySlack.samples / (sampleRate || Infinity));
}

function failure(message: string): CradleError {
  const remedy = 'If it plays elsewhere, save it again from there.';
  return new CradleError('conversion-failed', message, { remedy });
}
