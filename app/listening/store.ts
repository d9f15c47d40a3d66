import { create } from 'zustand';
import { mediaUrl } from '../../shared/ipc.ts';
import type { Track } from '../../shared/model.ts';
import { complain } from '../ui/toasts.ts';
import { heardVolume, useVolume } from './volume.ts';

interface Listening {
  /** The player's path, or the library's. */
  source?: string;
  /** The rows that were in view when listening began. */
  queue: Track[];
  index: number;
  paused: boolean;
  seconds: number;
  length: number;
}

const silence: Listening = {
  source: undefined,
  queue: [],
  index: 0,
  paused: true,
  seconds: 0,
  length: 0,
};

export const useListening = create<Listening>(() => silence);

export function trackOn({ queue, index }: Listening): Track | undefined {
  return queue[index];
}

// Later than this, Previous goes to the start of the same track.
const restartAfterSeconds = 3;

const audio = new Audio();
// Squared, because the ear would hear little change in the upper half of a linear slider.
useVolume.subscribe((state) => (audio.volume = (heardVolume(state) / 100) ** 2));
for (const event of ['play', 'pause', 'timeupdate', 'durationchange']) {
  audio.addEventListener(event, () => {
    const { paused, currentTime, duration } = audio;
    useListening.setState({
      paused,
      seconds: currentTime,
      length: Number.isFinite(duration) ? duration : 0,
    });
  });
}
audio.addEventListener('ended', () => skip(1));
audio.addEventListener('error', () => {
  complain({
    code: 'unsupported',
    message: 'This track cannot be played.',
    path: trackOn(useListening.getState())?.path,
    remedy: 'It may be damaged, protected or no longer there.',
  });
  stopListening();
});

/** Starts a track, with the rest of `queue` to follow. Pauses or resumes the one that is on. */
export function listen(source: string, queue: Track[], index: number): void {
  const now = useListening.getState();
  if (now.source === source && trackOn(now)?.id === queue[index]?.id) togglePause();
  else start(source, queue, index);
}

export function skip(step: -1 | 1): void {
  const { source, queue, index, seconds } = useListening.getState();
  if (step < 0 && (index === 0 || seconds > restartAfterSeconds)) seek(0);
  else if (source) start(source, queue, index + step);
}

function start(source: string, queue: Track[], index: number): void {
  const track = queue[index];
  if (!track) return stopListening();
  useListening.setState({ ...silence, source, queue, index });
  audio.src = mediaUrl(source, track.id);
  togglePause();
}

export function togglePause(): void {
  // A failure to play also comes as an `error` event.
  if (audio.paused) audio.play().catch(() => undefined);
  else audio.pause();
}

export function seek(seconds: number): void {
  audio.currentTime = seconds;
  useListening.setState({ seconds });
}

export function stopListening(): void {
  audio.removeAttribute('src');
  audio.load();
  useListening.setState(silence);
}

/** Follows what `source` now holds: what is gone leaves the queue, and stops if it was on. */
export function followTracks(source: string, tracks: Track[] = []): void {
  const now = useListening.getState();
  if (now.source !== source) return;
  const byId = new Map(tracks.map((track) => [track.id, track]));
  const kept = (queue: Track[]): Track[] => queue.flatMap(({ id }) => byId.get(id) ?? []);
  if (!byId.has(trackOn(now)?.id ?? '')) return stopListening();
  useListening.setState({
    queue: kept(now.queue),
    index: kept(now.queue.slice(0, now.index)).length,
  });
}
