import { create } from 'zustand';
import { mediaUrl } from '../../shared/ipc.ts';
import type { Track } from '../../shared/model.ts';
import { complain } from '../ui/toasts.ts';

interface Listening {
  /** The player's path, or the library's. */
  source?: string;
  track?: Track;
  paused: boolean;
  seconds: number;
  length: number;
}

const silence: Listening = {
  source: undefined,
  track: undefined,
  paused: true,
  seconds: 0,
  length: 0,
};

export const useListening = create<Listening>(() => silence);

const audio = new Audio();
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
audio.addEventListener('ended', stopListening);
audio.addEventListener('error', () => {
  complain({
    code: 'unsupported',
    message: 'This track cannot be heard in Cradle.',
    path: useListening.getState().track?.path,
    remedy: 'The window plays MP3, AAC, FLAC, Ogg and WAV; export it to hear it elsewhere.',
  });
  stopListening();
});

/** Starts a track, or pauses and resumes the one that is on. */
export function listen(source: string, track: Track): void {
  const now = useListening.getState();
  if (now.source === source && now.track?.id === track.id) return togglePause();
  useListening.setState({ ...silence, source, track });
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

/** Stops if the track that is on belongs to `source` and is not among `tracks`. */
export function stopIfGone(source: string, tracks: Track[] = []): void {
  const now = useListening.getState();
  if (now.source === source && !tracks.some(({ id }) => id === now.track?.id)) stopListening();
}
