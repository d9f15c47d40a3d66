import { describe, expect, it } from 'vitest';
import { demoDraft } from '../../../shared/formats/protools/build/demo.ts';
import { buildSession } from '../../../shared/formats/protools/build/session.ts';
import { Clock } from '../../../shared/formats/protools/clock.ts';
import { decodeSession } from '../../../shared/formats/protools/decode.ts';
import { targetAt } from './picking.ts';
import { rowsOf } from './rows.ts';
import { rulerHeight } from './scene.ts';
import { ticksOf } from './ticks.ts';
import { Waveform } from './waveforms.ts';

const session = decodeSession(
  buildSession({ ...demoDraft(), frameRate: '29.97 drop', startFrame: 107_892 }),
);
const second = 48_000;

describe('the ruler', () => {
  const clock = new Clock(session);
  it.each([
    ['time', 130, 50, ['0:00', '1:00', '2:00']],
    ['time', 0.5, 0.15, ['0:00.000', '0:00.200', '0:00.400']],
    ['timecode', 130, 50, ['01:00:00;00', '01:01:00;02', '01:02:00;02']],
    ['bars', 17, 10, ['1', '5', '9']],
    ['bars', 1.9, 0.5, ['1|1', '1|2', '1|3', '1|4']],
    ['samples', 2.2, 1, ['0', '50000', '100000']],
  ] as const)('has round marks in %s over %d seconds', (scale, length, gap, labels) => {
    const ticks = ticksOf(clock, scale, 0, length * second, gap * second).filter(
      ({ sample }) => sample >= 0,
    );
    expect(ticks.map(({ label }) => label)).toEqual(labels);
    for (const { sample, label } of ticks) expect(clock.position(sample, scale)).toContain(label);
  });
});

it('finds a lone peak at every zoom, and only near its place', () => {
  const peaks = new Int16Array(2 * 10_000);
  peaks.set([16_384, -8192], 2 * 7001);
  const waveform = new Waveform(peaks);
  const frame = 7001 * 256;
  for (const width of [0.5, 100, 5000, 300_000]) {
    expect(waveform.between(frame, frame + width)).toEqual([0.5, -0.25]);
    expect(waveform.between(frame - 3 * width - 256, frame - 2 * width - 256)).toEqual([0, 0]);
  }
});

it('shows the channels of a stereo clip as one, and picks what is under the pointer', () => {
  const rows = rowsOf(session, false);
  expect(rows[0]!.clips.map(({ name }) => name)).toEqual(['Drums-01', 'Drums-02']);
  const view = { left: 10, top: rows[1]!.top, width: 100, height: 100, samplesPerPixel: second };
  const at = (x: number, y: number) => targetAt(rows, session.markers, view, x, y);
  expect(at(40, rulerHeight + 5).clip?.name).toBe('Bass-02');
  expect(at(34, rulerHeight + 5)).toEqual({ playlist: session.tracks[1] });
  expect(at(15, rulerHeight - 5).marker?.name).toBe('Chorus');
});
