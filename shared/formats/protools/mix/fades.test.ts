import { expect, it } from 'vitest';
import type { Clip, Fade } from '../session.ts';
import { attachFades } from './fades.ts';

const clip = (start: number, length: number): Clip => ({
  name: 'Clip',
  kind: 'audio',
  channel: 1,
  start,
  length,
  muted: false,
});

it.each([
  ['before', 0, 1000],
  ['around', 500, 1000],
  ['after', 1000, 1000],
])('gives a crossfade %s its edit to the two clips that meet there', (_, start, length) => {
  const clips = [clip(0, 1000), clip(1000, 1000), clip(2000, 1000)];
  const fade: Fade = { kind: 'cross', channel: 1, start, length, anchor: 1000 };
  expect(attachFades(clips, [fade])).toEqual([
    { clip: clips[0], start: 0, end: start + length, fadeOut: fade },
    { clip: clips[1], start, end: 2000, fadeIn: fade },
    { clip: clips[2], start: 2000, end: 3000 },
  ]);
});
