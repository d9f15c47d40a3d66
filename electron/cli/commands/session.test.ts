import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { demoDraft } from '../../../shared/formats/protools/build/demo.ts';
import { buildSession } from '../../../shared/formats/protools/build/session.ts';
import { noise, wavOf } from '../../../shared/formats/pcm/testing/files.ts';
import { scratch } from '../../engine/testing/scratch.ts';
import { session } from './session.ts';

const demo = buildSession(demoDraft());

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

async function run(file: Uint8Array, options: Parameters<typeof session>[1]) {
  const capture = (stream: NodeJS.WriteStream) => {
    const { mock } = vi.spyOn(stream, 'write').mockClear().mockReturnValue(true);
    return () => mock.calls.map(([text]) => String(text)).join('');
  };
  const [output, messages] = [capture(process.stdout), capture(process.stderr)];
  await session(join(scratch({ 'a.ptx': file }), 'a.ptx'), options);
  return { output: output(), messages: messages(), status: process.exitCode ?? 0 };
}

it('prints a summary', async () => {
  const { output, status } = await run(demo, {});
  expect(output).toMatch(/Drums +Stereo audio +2 clips, 3 fades/);
  expect(output).toContain('7 audio files: 7 missing, 1 unused');
  expect(status).toBe(0);
});

it('prints JSON and writes exports in one run', async () => {
  const midi = join(scratch(), 'a.mid');
  const json = JSON.parse((await run(demo, { json: true, midi })).output);
  expect(json).toMatchObject({ version: '2025.6.0', sampleRate: 48_000, bitDepth: 16 });
  expect(json.regions[0]).toEqual({
    name: 'Drums-01.L',
    file: 'Drums.wav',
    fileIndex: 0,
    fileChannel: 1,
    offset: 384_000,
    length: 1_536_000,
  });
  expect(json.tracks[0].clips[2]).toMatchObject({ name: 'Drums-01.R', channel: 2, start: 384_000 });
  expect(json.tempos[1]).toMatchObject({ position: 3_456_000, bpm: 108 });
  expect(readFileSync(midi, 'latin1')).toMatch(/^MThd/);
});

const twoTracks = buildSession({
  files: ['A.wav', 'B.wav'].map((name) => ({ name, frames: 9 })),
  tracks: ['A', 'B'].map((name) => ({
    name,
    clips: [{ name, file: `${name}.wav`, start: 0, length: 9 }],
  })),
});

it('names missing audio once, exits with 1, and still writes the rest', async () => {
  const out = scratch();
  const audioDir = [scratch({ 'deep/A.wav': wavOf([noise(1, 9)]) })];
  const options = { json: true, audioDir, stems: out, mix: join(out, 'mix.wav') };
  const { output, messages, status } = await run(twoTracks, options);
  const json = JSON.parse(output);
  expect(json.stems).toMatchObject([
    { track: 'A', path: join(out, '01 A.wav') },
    { track: 'B', path: join(out, '02 B.wav') },
  ]);
  expect(json.audioFiles).toMatchObject([{ foundBy: 'name and length' }, { missing: true }]);
  expect(messages.match(/\S+ This audio file is missing/g)).toEqual([
    'B.wav: This audio file is missing',
  ]);
  expect([status, existsSync(json.stems[1].path), existsSync(options.mix)]).toEqual([
    1,
    true,
    true,
  ]);
});

it('writes nothing in a dry run, or when one of the exports is refused', async () => {
  const out = scratch({ 'mine.wav': wavOf([noise(1, 9)]) });
  const stems = join(out, 'stems');
  expect((await run(twoTracks, { stems, dryRun: true })).messages).toMatch(/^Would write .*stems/);
  await expect(run(twoTracks, { stems, mix: join(out, 'mine.wav') })).rejects.toMatchObject({
    code: 'exists',
  });
  expect(existsSync(stems)).toBe(false);
});

it('names a folder of audio that is not there', async () => {
  const path = join(scratch(), 'typo');
  await expect(run(twoTracks, { audioDir: [path] })).rejects.toMatchObject({
    code: 'not-found',
    path,
  });
});

it('says when a file is given for a folder', async () => {
  const path = join(scratch({ file: '' }), 'file');
  for (const options of [{ audioDir: [path] }, { stems: path }, { ardour: path }]) {
    await expect(run(twoTracks, options)).rejects.toMatchObject({ code: 'invalid', path });
  }
});

it('prints the fields of blocks, and their bytes too when asked', async () => {
  const { output } = await run(demo, { blocks: true });
  expect(output).toMatch(/0x1028 Sample rate and bit depth \(offset \d+.*\n.*WAV\n.*16\n.*48000/);
  expect(output).not.toContain('03 10 80 bb 00 00');
  expect((await run(demo, { blocks: true, fullhex: true })).output).toContain('03 10 80 bb 00 00');
  const { blocks } = JSON.parse((await run(demo, { blocks: true, json: true })).output);
  expect(blocks[1]).toMatchObject({ type: '0x0003', offset: 31, depth: 0 });
});

it.each([{}, { json: true }, { blocks: true }, { blocks: true, json: true }])(
  'lets no name drive the terminal with %j',
  async (options) => {
    const { output } = await run(
      buildSession({ tracks: [{ name: 'a\x1b[2J\x9b\u202e' }] }),
      options,
    );
    expect(output).toContain('[2J');
    expect(output.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  },
);

it('shows what a damaged session has, names the damage and exits with 1', async () => {
  const { output, messages, status } = await run(demo.slice(0, -200), {});
  expect(output).toContain('9 tracks');
  expect(messages).toMatch(/a\.ptx: The file is cut short/);
  expect(status).toBe(1);
});

it('lists versions, and compares two', async () => {
  const { output, status } = await run(demo, { versions: true, json: true });
  expect([JSON.parse(output).versions, status]).toMatchObject([[{ damaged: false }], 0]);

  const compare = join(scratch({ 'b.ptx': buildSession({ ...demoDraft(), keys: [] }) }), 'b.ptx');
  const compared = await run(demo, { compare, json: true });
  expect(JSON.parse(compared.output).changes).toEqual([
    { kind: 'key', text: 'The key changed from none to A minor.' },
  ]);
  expect((await run(demo.subarray(0, -3000), { compare })).status).toBe(1);
});
