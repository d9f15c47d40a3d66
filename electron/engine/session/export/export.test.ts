import { linkSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { noise, wavOf } from '../../../../shared/formats/pcm/testing/files.ts';
import { demoDraft } from '../../../../shared/formats/protools/build/demo.ts';
import { buildSession } from '../../../../shared/formats/protools/build/session.ts';
import { sessionExports, type SessionExport } from '../../../../shared/formats/protools/opened.ts';
import { scratch } from '../../testing/scratch.ts';
import { openProject } from '../project.ts';
import { readHeaderOf } from '../random-access.ts';
import { exportAs, openSession, projectOf } from '../testing/projects.ts';
import { exportProject } from './export.ts';
import { mixForPlayer } from './player-mix.ts';

const demo = buildSession(demoDraft());
const maskTypeAt = 18;

async function exportSession(path: string, kind: SessionExport, target: string) {
  return exportProject(await openProject(path), { kind, target });
}

function oneClip({ start = 0, name = 'A', file = 'A.wav', volume = 0 } = {}) {
  const tracks = [{ name, volume, clips: [{ name, file, start, length: 99 }] }];
  return projectOf(
    { files: [{ name: file, frames: 99 }], tracks },
    { 'A.wav': wavOf([noise(1, 99)]) },
  );
}

describe('exporting', () => {
  it('replaces an earlier export and leaves nothing else', async () => {
    const folder = scratch({ 'a.ptx': demo, 'a.json': 'old' });
    const path = join(folder, 'a.ptx');
    await exportSession(path, 'json', join(folder, 'a.json'));
    await exportSession(path, 'unmasked', join(folder, 'plain.ptx'));
    await exportSession(path, 'unmasked', join(folder, 'plain.ptx'));
    expect(JSON.parse(readFileSync(join(folder, 'a.json'), 'utf8'))).toEqual(
      await openSession(path),
    );
    expect(new Uint8Array(readFileSync(join(folder, 'plain.ptx')))).toEqual(
      buildSession({ ...demoDraft(), masked: false }),
    );
    expect(readdirSync(folder).sort()).toEqual(['a.json', 'a.ptx', 'plain.ptx']);
  });

  it.each(['a.ptx', 'link.csv', 'other.ptx', 'newer.ptx', 'cut.ptx', 'Mix.wav'])(
    'never overwrites %s',
    async (name) => {
      const plain = buildSession({ ...demoDraft(), masked: false });
      const folder = scratch({
        'a.ptx': plain,
        'other.ptx': demo,
        'newer.ptx': demo.with(maskTypeAt, 9),
        'cut.ptx': demo.subarray(0, 30),
        'Mix.wav': 'RIFF',
      });
      linkSync(join(folder, 'a.ptx'), join(folder, 'link.csv'));
      const before = readFileSync(join(folder, name));
      await expect(
        exportSession(join(folder, 'a.ptx'), 'csv', join(folder, name)),
      ).rejects.toMatchObject({ code: 'exists' });
      expect(readFileSync(join(folder, name))).toEqual(before);
    },
  );
});

describe('audio', () => {
  it('replaces an earlier mix, but not one that a session plays', async () => {
    const { path } = await exportAs(await oneClip(), 'mix');
    await exportProject(await oneClip({ start: 1 }), { kind: 'mix', target: path });
    expect((await readHeaderOf(path)).frames).toBe(100);

    const playing = await projectOf(
      { files: [{ name: 'Mix.wav', frames: 100, channels: 2 }] },
      { 'Mix.wav': readFileSync(path) },
    );
    const target = playing.matches[0]!.path;
    await expect(exportProject(playing, { kind: 'mix', target })).rejects.toMatchObject({
      code: 'exists',
    });
  });

  it('leaves an Ardour session alone once Ardour has saved it', async () => {
    const project = await oneClip();
    const request = { kind: 'ardour', target: join(scratch(), 'Song') } as const;
    await exportProject(project, request);
    await exportProject(project, request);
    writeFileSync(
      join(request.target, 'Song.ardour'),
      '<ProgramVersion modified-with="Ardour 7.3"/>',
    );
    await expect(exportProject(project, request)).rejects.toMatchObject({ code: 'exists' });
  });

  it.each(sessionExports)('keeps the names of a session inside the folder of %s', async (kind) => {
    const name = '../../..\\x/CON:\n';
    const project = await oneClip({ name });
    const listing = (folder: string) => readdirSync(folder, { recursive: true }).sort();
    const [root, before] = [scratch(), listing(project.folder)];
    await exportProject(project, { kind, target: join(root, 'a', 'b', 'out') });
    expect(listing(root).filter((path) => !/^a(.b(.out.*)?)?$/.test(String(path)))).toEqual([]);
    expect(listing(root).join()).not.toMatch(/[:\n]/);
    expect(listing(project.folder)).toEqual(before);
  });

  // Windows would write all of the silence.
  it.skipIf(process.platform !== 'linux')('is an RF64 past 4 GiB', async () => {
    const { stems } = await exportAs(await oneClip({ start: 2 ** 30 }), 'stems');
    const frames = 2 ** 30 + 99;
    const header = await readHeaderOf(stems![0]!.path);
    expect(header).toMatchObject({ frames, storedFrames: frames });
    expect(statSync(stems![0]!.path).size).toBe(header.dataStart + frames * 4);
  });

  it('refuses a timeline of more than a day at once', async () => {
    await expect(exportAs(await oneClip({ start: 2 ** 40 }), 'mix')).rejects.toMatchObject({
      code: 'limit',
    });
  });

  it('reports progress, and leaves no part of a file when cancelled', async () => {
    const [target, cancel] = [scratch(), new AbortController()];
    const onProgress = ({ bytesDone, bytesTotal }: { bytesDone: number; bytesTotal: number }) => {
      if (bytesDone > bytesTotal / 2) cancel.abort();
    };
    const exporting = exportProject(
      await oneClip({ start: 5e6 }),
      { kind: 'stems', target },
      { signal: cancel.signal, onProgress },
    );
    await expect(exporting).rejects.toMatchObject({ code: 'cancelled' });
    expect(readdirSync(target)).toEqual([]);
  });

  it('names a file that goes while it is needed', async () => {
    const project = await oneClip();
    const { path } = project.matches[0]!;
    rmSync(path);
    expect((await exportAs(project, 'stems')).missing).toMatchObject([{ code: 'not-found', path }]);
  });

  it('says what it could not carry', async () => {
    const clips = [{ name: 'A', file: 'A.wav', start: 0, length: 99, fadeIn: 9, shaped: true }];
    const tracks = [
      { name: 'A', clips, inserts: ['Reverb'], sends: [{ output: 'Cue', volume: 0 }] },
    ];
    const project = await projectOf({ files: [{ name: 'A.wav', frames: 99 }], tracks });
    expect((await exportAs(project, 'stems')).notes).toEqual([
      'Left out: 1 plug-in.',
      'The shape of 1 fade is approximate.',
    ]);
    expect((await exportAs(project, 'rpp')).notes).toContain('Left out: 1 send.');
  });

  it('says when the mix is too loud, and turns it down for a player', async () => {
    const project = await oneClip({ volume: 12 });
    expect((await exportAs(project, 'mix')).notes.join()).toMatch(
      /peaks \d\.\d dB over full scale/,
    );
    expect((await mixForPlayer(project, { muted: [], soloed: [] }, {})).peak).toBeCloseTo(0.9);
  });
});
