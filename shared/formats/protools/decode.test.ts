import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BlockWriter } from './build/block-writer.ts';
import { demoDraft } from './build/demo.ts';
import type { SessionDraft } from './build/draft.ts';
import { largeDraft } from './build/large.ts';
import { assemble, buildBlocks, buildSession } from './build/session.ts';
import { decodeSession } from './decode.ts';
import { decodeBlocks } from './inspect.ts';
import * as audio from './layouts/audio.ts';
import { openForDamage } from './testing/damage.ts';

const read = (draft: SessionDraft) => decodeSession(buildSession(draft));
const files = [{ name: 'a.wav', frames: 1e6 }];
const out = new BlockWriter('little');

it('reads mutes, routing, sends and folders', () => {
  const sends = [{ output: 'Cue', volume: -7.5, preFader: true }];
  const { tracks, unverified } = decodeSession(
    buildSession({
      tracks: [
        { name: 'Band', kind: 'folder' },
        { name: 'Kit', kind: 'aux', input: 'Drums', folder: 'Band', inactive: true },
        {
          name: 'Kick',
          output: 'Drums',
          folder: 'Kit',
          volume: 9.6,
          muted: true,
          solo: true,
          sends,
        },
      ],
    }),
  );
  expect(tracks).toMatchObject([
    { folder: 'basic', parent: undefined },
    {
      folder: 'routing',
      parent: 0,
      inactive: true,
      input: { name: 'Drums', id: tracks[2]!.output!.id },
    },
    {
      folder: undefined,
      parent: 1,
      volume: 9.6,
      muted: true,
      solo: true,
      inactive: false,
      hidden: false,
    },
  ]);
  expect(tracks[2]!.sends).toMatchObject([
    { slot: 'A', volume: -7.5, preFader: true, output: { name: 'Cue' } },
  ]);
  expect(unverified.map(({ label }) => label)).toEqual(
    expect.arrayContaining(['Routing', 'Sends', 'Folder tracks']),
  );
});

describe('a session', () => {
  it('gives back its tracks in every format, byte order and mask', () => {
    const clip = fc.record({
      name: fc.string({ unit: 'grapheme' }),
      length: fc.integer({ min: 1, max: 2 ** 30 }),
      offset: fc.nat(),
    });
    const track = fc.record({
      name: fc.string({ unit: 'grapheme' }),
      comment: fc.string(),
      clips: fc.array(clip, { maxLength: 4 }),
    });
    const form = fc.record({
      format: fc.constantFrom('pts', 'ptf', 'ptx'),
      byteOrder: fc.constantFrom('big', 'little'),
      masked: fc.boolean(),
    });
    fc.assert(
      fc.property(form, fc.array(track, { maxLength: 5 }), (form, drafts) => {
        const tracks = drafts.map((track) => ({
          ...track,
          clips: track.clips.map((clip, index) => ({
            ...clip,
            file: 'a.wav',
            start: index * 2 ** 31,
          })),
        }));
        // A small .ptx lies within its first page, which the mask leaves as it is.
        const filler = [{ name: 'x'.repeat(5000), start: 0 }];
        expect(read({ ...form, files, tracks, markers: filler })).toMatchObject({
          ...form,
          tracks,
          warnings: [],
        });
      }),
    );
  });

  it('has its settings, metadata, mix and plug-ins', () => {
    const session = read({
      ...demoDraft(),
      bitDepth: 32,
      metadata: { title: 'Ą', contributor: ['A', 'B'] },
    });
    expect(session).toMatchObject({
      savedPath: 'Studio/Night Ferry/Night Ferry.ptx',
      bitDepth: 32,
      timecode: { name: '25', startFrame: 90_000 },
      keys: [{ name: 'A minor' }],
      metadata: [
        { name: 'Title', values: ['Ą'] },
        { name: 'Contributors', values: ['A', 'B'] },
      ],
    });
    expect(session.tracks.map(({ kind }) => kind).slice(4)).toEqual([
      'audio',
      'instrument',
      'midi',
      'aux',
      'master',
    ]);
    expect(session.tracks[1]).toMatchObject({
      volume: -4,
      inserts: ['Equaliser', 'Compressor'],
      clips: [{}, { gain: -3 }],
    });
    expect(session.tracks.map(({ pan }) => pan).slice(0, 3)).toEqual([[-100, 100], [0], [-35]]);
    expect(session.tracks[3]!.volumeAutomation![2]).toEqual({ position: 1_248_000, volume: 2 });
    expect(session.plugIns[0]).toMatchObject({ name: 'Compressor', tracks: [0, 1] });
    expect(session.audioFiles[0]!.path).toBe('Studio/Night Ferry/Audio Files/Drums.wav');
    expect(session.unverified.map(({ field }) => field)).toContain('tracks.clips.gain');
  });

  it('keeps takes with their track, and knows what each file is used for', () => {
    const clips = (file: string) => [{ name: file, file, start: 0, length: 9 }];
    const { tracks, audioFiles, regions } = read({
      files: ['a', 'b', 'c', 'd'].map((name) => ({ name, frames: 9 })),
      groupedFiles: ['c'],
      tracks: [
        {
          name: 'Vox',
          stereo: true,
          clips: clips('a'),
          alternates: [{ name: 'Vox.01', clips: clips('b') }],
        },
      ],
    });
    expect(tracks).toMatchObject([
      {
        clips: [
          { name: 'a.L', channel: 1 },
          { name: 'a.R', channel: 2 },
        ],
        alternates: [{ name: 'Vox.01', clips: [{ name: 'b.L' }, { name: 'b.R' }] }],
      },
    ]);
    expect(regions[0]).toMatchObject({ name: 'a.L', file: 'a', offset: 0, length: 9 });
    expect(audioFiles.map(({ use }) => use)).toEqual([
      'timeline',
      'alternate playlist',
      'clip group',
      'unused',
    ]);
  });

  it.each(['ptx', 'pts'] as const)('has its fades in a .%s', (format) => {
    const clips = [
      { name: 'a', file: 'a.wav', start: 100, length: 900, fadeIn: 50 },
      { name: 'b', file: 'a.wav', start: 2000, length: 900, fadeOut: 70 },
    ];
    expect(read({ format, files, tracks: [{ name: 'T', clips }] }).tracks[0]!.fades).toMatchObject([
      { kind: 'in', start: 100, length: 50, anchor: 100 },
      { kind: 'out', start: 2830, length: 70, anchor: format === 'ptx' ? 2900 : 2830 },
    ]);
  });

  it('tells a clip group from the audio clip of the same id, and ends an overlap', () => {
    const clips = [
      { name: 'Group', start: 0, length: 500 },
      { name: 'Audio', file: 'a.wav', start: 300, length: 9 },
    ];
    expect(read({ files, tracks: [{ name: 'T', clips }] }).tracks[0]!.clips).toMatchObject([
      { name: 'Group', kind: 'group', length: 300 },
      { name: 'Audio', kind: 'audio' },
    ]);
  });

  it('turns ticks into samples through the tempo map, also before the song start', () => {
    const at = (quarters: number) => ({ name: '', start: { quarters } });
    const { markers, tempos } = read({
      songStart: 48_000,
      tempos: [
        { quarters: 0, bpm: 120 },
        { quarters: 4, bpm: 120, beatTicks: 480_000 },
      ],
      markers: [at(-2), at(0), at(4), at(6), at(1e6)],
    });
    expect(tempos.map(({ position }) => position)).toEqual([48_000, 144_000]);
    expect(markers.map(({ position }) => position)).toEqual([
      0, 48_000, 144_000, 240_000, 47_999_952_000,
    ]);
  });

  it.each([
    ['ticks', { quarters: 2 }, 24_000],
    ['samples', 2, 1],
  ])('shows only the notes inside a MIDI clip in %s', (_, length, unit) => {
    const notes = [0, 1, 2, 3].map((start) => ({
      start,
      length: 1,
      pitch: 60 + start,
      velocity: 90,
    }));
    const { tracks, counts } = read({
      tracks: [
        { name: 'M', kind: 'midi', clips: [{ name: 'c', start: 7, length, offset: 1, notes }] },
      ],
    });
    expect(counts.midiNotes).toBe(4);
    expect(tracks[0]!.clips[0]!.notes).toEqual([
      { pitch: 61, velocity: 90, start: 7, length: unit },
      { pitch: 62, velocity: 90, start: 7 + unit, length: unit },
    ]);
  });

  it.each([
    [1, 0],
    [4, 2],
    [5, 18],
  ])('finds the clip gain link of revision %i', (revision, padding) => {
    const window = out.block(
      audio.clipSpan,
      { name: 'c', gainLink: 1 },
      { revision, rest: [new Uint8Array(padding)] },
    );
    const blocks = [
      out.block(audio.clipList, { entries: [out.block(audio.clip, { window })] }),
      out.block(audio.gainList, {
        entries: [{ points: [] }, { points: [{ sample: 0, decibels: -6.5 }] }],
      }),
    ];
    expect(decodeSession(assemble({}, blocks)).regions).toMatchObject([{ gain: -6.5 }]);
  });

  it('reads text that is not UTF-8 in the encoding of its platform', () => {
    const { bytes, find } = openForDamage({ markers: [{ name: 'Caf?', start: 0 }] });
    bytes[find(0x2077).offset + 22] = 0x8e;
    expect(decodeSession(bytes)).toMatchObject({ markers: [{ name: 'Café' }] });
  });

  it('opens with its blocks in any order, the product block last', () => {
    const draft = demoDraft();
    expect(decodeSession(assemble(draft, buildBlocks(draft).reverse()))).toEqual(read(draft));
  });

  it.each([0xfffffff9, 0xffffffff, 0x80000000])('opens past a false header of size %i', (size) => {
    const draft = demoDraft();
    const { bytes, view, find } = openForDamage(draft);
    const { offset } = find(0x1038);
    const falseHeader = Uint8Array.of(0x5a, 1, 0, 0, 0, 0, 0, 0x15, 0x20);
    new DataView(falseHeader.buffer).setUint32(3, size, true);
    bytes.set(falseHeader, offset + 9);
    expect(view.getUint32(offset + 12, true)).toBe(size);
    expect(decodeSession(bytes).tracks).toEqual(read(draft).tracks);

    const withStranger = assemble(draft, [out.raw(0x4000, [falseHeader]), ...buildBlocks(draft)]);
    expect(decodeBlocks(withStranger).blocks.length).toBe(decodeBlocks(bytes).blocks.length + 1);
  });

  it('can be large', () => {
    const session = read(largeDraft({ tracks: 250, clips: 3000 }));
    expect([session.tracks.length, session.tracks.flatMap(({ clips }) => clips).length]).toEqual([
      250, 3000,
    ]);
  });
});
