import type { ClipDraft, SessionDraft, TrackDraft } from './draft.ts';

const second = 48_000;

/** A session of any size: mono audio tracks with `clips` between them, a fade on every other. */
export function largeDraft({ tracks, clips }: { tracks: number; clips: number }): SessionDraft {
  const fileOf = (track: number): string => `Take ${track + 1}.wav`;
  const clipAt = (track: number, index: number): ClipDraft => ({
    name: `Take ${track + 1}-${String(index + 1).padStart(2, '0')}`,
    file: fileOf(track),
    start: (index * 20 + ((track * 7 + index * 3) % 8)) * second,
    length: (6 + ((track + index * 5) % 7)) * second,
    offset: (index % 10) * second,
    fadeIn: index % 2 === 0 ? second : undefined,
  });
  const trackAt = (track: number): TrackDraft => ({
    name: `Track ${track + 1}`,
    inserts: track % 4 === 0 ? ['Equaliser'] : [],
    clips: Array.from({ length: Math.ceil((clips - track) / tracks) }, (_, index) =>
      clipAt(track, index),
    ),
  });
  return {
    name: 'Large',
    files: Array.from({ length: tracks }, (_, track) => ({
      name: fileOf(track),
      frames: 30 * second,
    })),
    tracks: Array.from({ length: tracks }, (_, track) => trackAt(track)),
    tempos: [{ quarters: 0, bpm: 120 }],
    markers: Array.from({ length: Math.ceil(clips / tracks) }, (_, index) => ({
      name: `Cue ${index + 1}`,
      start: index * 20 * second,
    })),
  };
}
