import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { demoDraft } from '../../../shared/formats/protools/build/demo.ts';
import { buildSession } from '../../../shared/formats/protools/build/session.ts';
import { maxSessionBytes } from '../../../shared/formats/protools/limits.ts';
import { scratch } from '../testing/scratch.ts';
import { makeDemoSession } from './demo.ts';
import { openProject } from './project.ts';
import { exportAs, openSession } from './testing/projects.ts';

const demo = buildSession(demoDraft());

describe('opening', () => {
  it('finds audio files beside the session, whatever their case or accents', async () => {
    const names = ['Café.wav', 'loose.wav', 'fade.wav', 'gone.wav', 'folder.wav', '../outside.wav'];
    const folder = scratch({
      'song/Song.ptx': buildSession({ files: names.map((name) => ({ name, frames: 1 })) }),
      'song/audio files/CAFE\u0301.WAV': '',
      'song/loose.wav': '',
      'song/Fade Files/fade.wav': '',
      'song/folder.wav/x': '',
      'outside.wav': '',
    });
    const { audioFiles } = await openSession(join(folder, 'song/Song.ptx'));
    expect(audioFiles.filter(({ missing }) => missing).map(({ name }) => name)).toEqual(
      names.slice(3),
    );
  });

  it('names the file that it declines', async () => {
    const folder = scratch({ 'a.ptx': 'Hello', 'huge.ptx': demo });
    truncateSync(join(folder, 'huge.ptx'), maxSessionBytes + 1);
    for (const [name, code] of [
      ['a.ptx', 'unsupported'],
      ['huge.ptx', 'limit'],
      ['none.ptx', 'not-found'],
    ] as const) {
      await expect(openSession(join(folder, name))).rejects.toMatchObject({
        code,
        path: join(folder, name),
      });
    }
  });

  it('makes a whole demo that sounds, with only an unused file missing', async () => {
    const project = await openProject(await makeDemoSession());
    expect(project.session.warnings).toEqual([]);
    expect(project.session.audioFiles.filter(({ missing }) => missing)).toMatchObject([
      { use: 'unused' },
    ]);
    const { missing, peak } = await exportAs(project, 'mix');
    expect(missing).toEqual([]);
    expect(peak).toBeGreaterThan(0.3);
    expect(peak).toBeLessThan(1);
  });
});
