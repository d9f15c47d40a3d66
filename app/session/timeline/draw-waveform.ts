import { factorOf } from '../../../shared/formats/protools/mix/envelope.ts';
import type { Clip } from '../../../shared/formats/protools/session.ts';
import type { Box, DrawingTools, Scene } from './scene.ts';

/** One channel of a clip, at its gain, a column for each pixel of the screen. */
export function drawWaveform(
  { context }: DrawingTools,
  { view, waveforms }: Scene,
  clip: Clip,
  box: Box,
): void {
  const { fileIndex, fileChannel = 1, offset = 0, gain } = clip;
  const middle = Math.round(box.y + box.height / 2);
  context.fillRect(box.x, middle - 0.25, box.width, 0.5);
  const waveform = fileIndex === undefined ? undefined : waveforms.get(fileIndex, fileChannel - 1);
  if (!waveform) return;
  const factor = typeof gain === 'number' ? factorOf(gain) : 1;
  const yOf = (level: number): number =>
    middle - (Math.max(-1, Math.min(level * factor, 1)) * box.height) / 2;
  const frameAt = (x: number): number =>
    offset +
    Math.max(0, Math.min((view.left + x) * view.samplesPerPixel - clip.start, clip.length));
  const step = 1 / Math.max(1, Math.round(devicePixelRatio));
  context.beginPath();
  for (let x = box.x; x < box.x + box.width; x += step) {
    const [highest, lowest] = waveform.between(frameAt(x), frameAt(x + step));
    context.rect(x, yOf(highest), step, yOf(lowest) - yOf(highest));
  }
  context.fill();
}
