import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join, relative, sep } from 'node:path';
import { describe, expect, it } from 'vitest';
import { encodeIndex } from '../../../../shared/formats/mp3wrap/index.ts';
import { encodeId3v2 } from '../../../../shared/formats/mpeg/id3.ts';
import { noTags } from '../../../../shared/tags.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { mp3 } from '../../testing/music.ts';
import { corpus, scratch } from '../../testing/scratch.ts';
import { describeAudio } from '../describe.ts';
import { readWrapIndex } from './index.ts';
import { listWrap, unwrapFile } from './unwrap.ts';
import { wrapFiles } from './wrap.ts';

const id3v1 = Buffer.from('TAG'.padEnd(128));
const songs = {
  'b.mp3': mp3({ seed: 1, title: 'B' }),
  'disc 1/Tróis.mp3': mp3({ seed: 2, frames: 3000 }),
  'a.mp3': Buffer.concat([mp3({ seed: 3 }), id3v1]),
};
const extra = mp3({ seed: 4 });

async function wrapped() {
  const folder = scratch(songs);
  const files = Object.keys(songs).map((name) => join(folder, name));
  const { path } = await wrapFiles(join(scratch(), 'album.mp3'), files);
  return { folder, path, bytes: fs.readFileSync(path) };
}

const saved = (bytes: Uint8Array) => join(scratch({ 'x.mp3': bytes }), 'x.mp3');
const besides = (path: string) => fs.readdirSync(join(path, '..'));
const asText = (files: Record<string, Buffer>) =>
  Object.fromEntries(
    Object.entries(files).map(([name, bytes]) => [name, bytes.toString('base64')]),
  );

function contentsOf(folder: string) {
  const paths = fs
    .readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return asText(
    Object.fromEntries(
      paths.map((path) => [relative(folder, path).replaceAll(sep, '/'), fs.readFileSync(path)]),
    ),
  );
}

async function unwrapped(path: string) {
  return contentsOf((await unwrapFile(path, scratch())).folder);
}

describe('wrapping', () => {
  it('keeps order, subfolders and every byte, under the conventional name and tag', async () => {
    const { path, bytes } = await wrapped();
    expect(besides(path)).toEqual(['album_MP3WRAP.mp3']);
    const { tags } = await describeAudio(bytesSource(bytes), 'x');
    expect(tags).toMatchObject({ artist: 'File wrapped with Mp3Wrap', trackNumber: 3 });
    const parts = Object.entries(songs).map(([name, { length }]) => ({ name, bytes: length }));
    expect(await listWrap(path)).toEqual({ path, parts });
    expect(await unwrapped(path)).toEqual(asText(songs));
  });

  it('overwrites nothing, and writes nothing in a dry run or for a bad part', async () => {
    const { path } = await wrapped();
    const [other, gone] = [join(path, '../other'), join(path, '../gone.mp3')];
    await expect(wrapFiles(path, [saved(extra)])).rejects.toMatchObject({ code: 'exists' });
    await expect(wrapFiles(other, [path, gone])).rejects.toMatchObject({
      code: 'not-found',
      path: gone,
    });
    await expect(wrapFiles(other, [saved(Buffer.of())])).rejects.toThrow('empty');
    expect((await wrapFiles(other, [path], { dryRun: true })).parts).toHaveLength(1);
    expect(besides(path)).toEqual(['album_MP3WRAP.mp3']);
  });
});

describe('appending', () => {
  it('adds parts and counts them in the tag', async () => {
    const { path } = await wrapped();
    await wrapFiles(join(path, '../album'), [saved(extra)], { append: true });
    expect(await unwrapped(path)).toEqual(asText({ ...songs, 'x.mp3': extra }));
    const { tags } = await describeAudio(bytesSource(fs.readFileSync(path)), 'x');
    expect(tags.trackNumber).toBe(4);
  });

  it('keeps the tags of a renamed, retagged file', async () => {
    const { bytes } = await wrapped();
    const tag = encodeId3v2({ ...noTags, title: 'Mine' }, { padding: 100_000 });
    const index = bytes.subarray(bytes.indexOf('WRAP05'));
    const path = saved(Buffer.concat([tag, Buffer.alloc(300), index, id3v1]));
    await wrapFiles(path, [saved(extra)], { append: true });
    const result = fs.readFileSync(path);
    expect([result.indexOf(tag), result.subarray(-129)]).toEqual([0, Buffer.of(0, ...id3v1)]);
    expect(await unwrapped(path)).toEqual(asText({ ...songs, 'x.mp3': extra }));
  });

  it.each(['cancelled', 'not-found'])(
    'leaves the file as it was when %s on the way',
    async (code) => {
      const { path, bytes } = await wrapped();
      const [added, stop] = [saved(extra), new AbortController()];
      const onProgress = ({ done }: { done: number }) => {
        if (done === 2)
          return code === 'cancelled' ? stop.abort() : fs.rmSync(added, { force: true });
      };
      const appending = wrapFiles(
        path,
        [added],
        { append: true },
        { signal: stop.signal, onProgress },
      );
      await expect(appending).rejects.toMatchObject({ code });
      expect(fs.readFileSync(path).equals(bytes)).toBe(true);
      expect(besides(path)).toHaveLength(1);
    },
  );
});

describe('a bad file', () => {
  it.each<[string, (bytes: Buffer) => Buffer]>([
    ['CRC does not match', (bytes) => bytes.fill(1, 5000, 5001)],
    ['cut short in part 2 of 3', (bytes) => bytes.subarray(0, 20_000)],
  ])('is listed, but neither unwrapped nor added to: %s', async (message, spoil) => {
    const [path, target] = [saved(spoil((await wrapped()).bytes)), scratch()];
    const { parts, damage } = await listWrap(path);
    expect([parts.length, damage?.message]).toEqual([3, expect.stringContaining(message)]);
    await expect(unwrapFile(path, target)).rejects.toMatchObject({ code: 'damaged', path });
    await expect(wrapFiles(path, [saved(extra)], { append: true })).rejects.toThrow(message);
    expect(contentsOf(target)).toEqual({});
  });

  it('is told by its content, not its name or tag', async () => {
    expect(await readWrapIndex(bytesSource(mp3({ title: 'WRAP05\x01\x03' })))).toBeUndefined();
    await expect(listWrap(saved(extra))).rejects.toThrow('not an Mp3Wrap file');
    const newer = encodeIndex([{ name: Buffer.from('a'), bytes: 0 }], 0).fill(2, 6, 7);
    await expect(listWrap(saved(newer))).rejects.toThrow('version 2');
  });
});

describe('unwrapping', () => {
  it.each([true, false])('skips a name that is taken (dry run: %s)', async (dryRun) => {
    const target = scratch({ 'b.mp3': 'mine' });
    const { files, skipped } = await unwrapFile((await wrapped()).path, target, { dryRun });
    expect(files).toHaveLength(2);
    expect(skipped).toMatchObject([{ code: 'exists', path: join(target, 'b.mp3') }]);
    expect(fs.readFileSync(join(target, 'b.mp3'), 'utf8')).toBe('mine');
    expect(Object.keys(contentsOf(target))).toHaveLength(dryRun ? 1 : 3);
  });

  it('follows no link out of the target', async () => {
    const [target, outside] = [scratch(), scratch()];
    fs.symlinkSync(outside, join(target, 'disc 1'), 'junction');
    const { files, skipped } = await unwrapFile((await wrapped()).path, target);
    expect([files.length, skipped.length, contentsOf(outside)]).toEqual([2, 1, {}]);
  });

  it.skipIf(!corpus)('gives the parts of a file that Mp3Wrap 0.5 made', async () => {
    const parts = await unwrapped(join(corpus, 'mp3wrap/three_MP3WRAP.mp3'));
    expect(parts).toEqual(contentsOf(join(corpus, 'mp3wrap/parts')));
  });
});

const hasTools = ['mp3wrap', 'mp3splt'].every((tool) => !spawnSync(tool, ['-h']).error);

describe.skipIf(!hasTools)('beside mp3wrap and mp3splt', () => {
  const run = (cwd: string, tool: string, ...args: string[]) =>
    execFileSync(tool, args, { cwd, stdio: 'pipe', encoding: 'utf8' });

  it('writes the same bytes behind the tag as mp3wrap, and reads its file', async () => {
    const { folder, bytes } = await wrapped();
    run(folder, 'mp3wrap', 'theirs.mp3', ...Object.keys(songs));
    const path = join(folder, 'theirs_MP3WRAP.mp3');
    const fromIndex = (file: Buffer) => file.subarray(file.indexOf('WRAP05'));
    expect(fromIndex(fs.readFileSync(path)).equals(fromIndex(bytes))).toBe(true);
    expect(await unwrapped(path)).toEqual(asText(songs));
  });

  it('takes turns with mp3wrap at appending, and mp3splt splits the result', async () => {
    const { path } = await wrapped();
    run(scratch({ 'y.mp3': extra }), 'mp3wrap', '-a', path, 'y.mp3');
    await wrapFiles(path, [saved(extra)], { append: true });
    const target = scratch();
    run(target, 'mp3splt', '-w', '-d', target, path);
    const all = asText({ ...songs, 'y.mp3': extra, 'x.mp3': extra });
    expect(Object.values(contentsOf(target)).sort()).toEqual(Object.values(all).sort());
  });
});
