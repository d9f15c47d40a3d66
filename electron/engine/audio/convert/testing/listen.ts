import type { AudioFormat } from '../../../../../shared/audio-format.ts';
import { decodeAudio } from '../decode.ts';
import { inputOf } from './containers.ts';

/** Decodes a whole file on this thread. */
export async function listen(
  file: Uint8Array,
  container: AudioFormat['container'],
  durationMs = 0,
) {
  const format = { container } as AudioFormat;
  const sounds = await Array.fromAsync(decodeAudio(inputOf(file), { format, durationMs }));
  const channels = sounds[0]!.channelData.map((_, channel) =>
    sounds.flatMap(({ channelData }) => Array.from(channelData[channel]!)),
  );
  const seconds = sounds.reduce(
    (sum, sound) => sum + sound.channelData[0]!.length / sound.sampleRate,
    0,
  );
  return { channels, seconds };
}

/** The amplitude of one pitch in 44.1 kHz samples, away from their ends. */
export function levelOf(samples: number[], pitch: number) {
  const middle = samples.slice(4410, 4410 + 22_050);
  const part = (wave: (angle: number) => number) =>
    middle.reduce((sum, sample, at) => sum + sample * wave((2 * Math.PI * pitch * at) / 44_100), 0);
  return (2 * Math.hypot(part(Math.sin), part(Math.cos))) / middle.length;
}
