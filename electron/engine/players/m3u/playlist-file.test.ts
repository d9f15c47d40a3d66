import { expect, it } from 'vitest';
import { mutations } from '../../../../shared/formats/testing/mutate.ts';
import { rockboxFirmware } from '../rockbox/firmware.ts';
import { meaningOf } from './locations.ts';
import { parsePlaylist, playlistText } from './playlist-file.ts';
import type { PlaylistRules } from './rules.ts';

const firmware = rockboxFirmware({ root: '' });
const rules: PlaylistRules = { folder: '', extension: 'm3u8', separator: '/', lineEnd: '\n' };

it.each([
  ['/<microSD1>/a.mp3', 1, ['a.mp3']],
  ['/<HDD1>/a.mp3', 1, ['a.mp3']],
  ['\\<microSD1>\\a.mp3', 1, ['a.mp3']],
  ['/<microSD1>/a.mp3', 0, []],
  ['\\<microSD1>\\a.mp3', 0, []],
  ['/mmc:1:/a.mp3', 0, []],
  ['E:\\a.mp3', 0, ['a.mp3']],
  ['../a.mp3', 0, ['a.mp3']],
])('takes the line %s on volume %i for %j', (line, volume, paths) => {
  expect(meaningOf(line, 'Lists/x.m3u', { ...rules, volume }).paths.slice(0, 1)).toEqual(paths);
});

it('marks an .m3u as UTF-8 for a firmware that would take it for its code page', () => {
  const list = { path: 'a-b.m3u', name: 'a:b', locations: ['é.mp3'] };
  const text = playlistText(list, rules);
  expect(text[0]).toBe('\ufeff');
  expect(parsePlaylist(list.path, Buffer.from(text), firmware)).toMatchObject(list);
  expect(playlistText({ ...list, path: 'a-b.m3u8' }, rules)[0]).toBe('#');
});

it('knows the name of a list whose file is named with Chinese readings', () => {
  const text = playlistText({ path: 'DongJing.m3u', name: '東京', locations: [] }, rules);
  expect(parsePlaylist('DongJing.m3u', Buffer.from(text), firmware).name).toBe('東京');
});

it('ends every mutant in a value or a named error', () => {
  const [path, locations] = ['MUSIC/a-b.m3u', ['..\\a%20b.mp3', 'E:\\c.mp3', '/<HDD0>/d.mp3']];
  mutations([Buffer.from(playlistText({ path, name: 'a:b', locations }, rules))], (bytes) =>
    parsePlaylist(path, bytes, firmware).locations.map((line) => meaningOf(line, path, rules)),
  );
});
