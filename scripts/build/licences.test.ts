import { expect, test } from 'vitest';
import { licencesOf } from './licences.ts';

test('names each bundled package once, with its licence text and what is compiled into it', () => {
  const text = licencesOf([
    'shared/model.ts',
    'node_modules/react/index.js',
    'node_modules/react/jsx-runtime.js',
    'node_modules/@ffmpeg/core/dist/esm/ffmpeg-core.wasm',
  ]);
  const [list = ''] = text.split('=====');
  expect(list.match(/^react \S+: MIT$/gm)).toHaveLength(1);
  expect(list).toMatch(/^@ffmpeg\/core \S+: GPL-2.0-or-later; holds FFmpeg/m);
  expect(list).not.toContain('zustand');
  expect(text).toContain('Meta Platforms');
});
