import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { buildSession } from '../../shared/formats/protools/build/session.ts';
import { scratch } from '../engine/testing/scratch.ts';
import { sortDrop } from './dropped.ts';

it('takes a project folder for its newest session, and all else for music', async () => {
  const root = scratch({
    'Song/Old.ptx': '',
    'Song/New.PTX': '',
    'Song/._Newer.ptx': '',
    'Song/Audio Files/Kick.wav': '',
    'Album/1.mp3': '',
    'Alone.ptf': '',
  });
  const at = (...paths: string[]) => paths.map((path) => join(root, path));
  utimesSync(join(root, 'Song/Old.ptx'), 1, 1);
  expect(await sortDrop(at('Song', 'Album', 'Album/1.mp3', 'Alone.ptf', 'Gone'))).toEqual({
    sessions: at('Song/New.PTX', 'Alone.ptf'),
    music: at('Album', 'Album/1.mp3', 'Gone'),
  });
});

it('knows the sessions of old Macs and of early Pro Tools', async () => {
  const root = scratch({ 'Song 2.1': buildSession({}), 'Early.pt4': '', Tune: 'ID3' });
  const at = (...paths: string[]) => paths.map((path) => join(root, path));
  expect(await sortDrop(at('Song 2.1', 'Early.pt4', 'Tune'))).toEqual({
    sessions: at('Song 2.1', 'Early.pt4'),
    music: at('Tune'),
  });
});
