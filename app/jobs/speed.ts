import type { Progress } from '../../shared/jobs.ts';
import { formatMinutes } from '../ui/minutes.ts';

/** How fast a job has been going lately. */
export interface Speed {
  samples: { time: number; bytes: number }[];
  bytesPerSecond?: number;
  secondsLeft?: number;
}

// Long enough to even out a player's flushes and the wait for a conversion.
const windowMs = 15_000;
const firstEstimateMs = 1000;

export function speedAfter(
  speed: Speed | undefined,
  progress: Progress | undefined,
  now: number,
): Speed {
  if (!progress?.bytesTotal) return { samples: [] };
  const { bytesDone, bytesTotal } = progress;
  const earlier = (speed?.samples ?? []).filter(({ bytes }) => bytes <= bytesDone);
  const start = earlier.findLastIndex(({ time }) => now - time >= windowMs);
  const samples = [...earlier.slice(Math.max(0, start)), { time: now, bytes: bytesDone }];
  const [first] = samples;
  if (!first || now - first.time < firstEstimateMs || first.bytes === bytesDone) return { samples };
  const bytesPerSecond = ((bytesDone - first.bytes) * 1000) / (now - first.time);
  return { samples, bytesPerSecond, secondsLeft: (bytesTotal - bytesDone) / bytesPerSecond };
}

/** Coarse, so that it does not flicker. */
export function formatTimeLeft(seconds: number): string {
  if (seconds <= 55) return `${Math.max(5, Math.ceil(seconds / 5) * 5)} s left`;
  return `${formatMinutes(Math.max(1, Math.round(seconds / 60)))} left`;
}
