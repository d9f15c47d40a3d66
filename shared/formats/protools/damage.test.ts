import { describe, expect, it } from 'vitest';
import { mutations } from '../testing/mutate.ts';
import { BlockWriter } from './build/block-writer.ts';
import { demoDraft } from './build/demo.ts';
import { assemble, buildSession } from './build/session.ts';
import { checkSessionSize } from './container.ts';
import { decodeSession } from './decode.ts';
import { encodeCsv } from './export/csv.ts';
import { encodeMidi } from './export/midi.ts';
import { decodeBlocks, fieldsOf } from './inspect.ts';
import * as audio from './layouts/audio.ts';
import * as music from './layouts/music.ts';
import * as tracks from './layouts/tracks.ts';
import { maxNesting, maxSessionBytes } from './limits.ts';
import { openForDamage } from './testing/damage.ts';
import { damages, judgeAgainst } from './testing/truth.ts';
import { factsOf } from './words.ts';

const out = new BlockWriter('little');
const whole = decodeSession(buildSession(demoDraft()));
const bytesOf = (text: string) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

describe('a damaged session', () => {
  it('shows what lies before a cut', () => {
    const { bytes, find } = openForDamage(demoDraft());
    const session = decodeSession(bytes.slice(0, find(0x2077, 2).offset + 12));
    expect(session.tracks).toEqual(whole.tracks);
    expect(session.markers).toEqual(whole.markers.slice(0, 2));
    expect(session.warnings).toEqual([
      expect.stringMatching(/cut short/),
      expect.stringMatching(/Memory locations.*lacks 4 entries/),
    ]);
  });

  it('is read on after a top-level block that is lost', () => {
    const { bytes, find } = openForDamage(demoDraft());
    const { offset, end } = find(0x1022);
    const session = decodeSession(bytes.fill(0, offset, end));
    expect(session).toMatchObject({ ioPaths: [], tracks: whole.tracks, markers: whole.markers });
    expect(session.warnings).toEqual([expect.stringContaining(`to ${end - 1} cannot be read.`)]);
    expect(session.lost).toContain('I/O paths');
  });

  it('keeps the ids of the clips after one that is lost', () => {
    const { bytes, find } = openForDamage(demoDraft());
    bytes[find(0x2629).offset] = 0;
    const session = decodeSession(bytes);
    expect(session.tracks[0]!.clips).toEqual(whole.tracks[0]!.clips.slice(1));
    expect(session.tracks.slice(1)).toEqual(whole.tracks.slice(1));
    expect(session.warnings).toContain('“Drums” places a clip that is lost.');
  });

  it('calls no file unused, as what is lost may have played it', () => {
    const { bytes, find } = openForDamage(demoDraft());
    const { offset, end } = find(0x1054, -1);
    const uses = decodeSession(bytes.fill(0, offset, end)).audioFiles.map(({ use }) => use);
    expect(new Set(uses)).toEqual(new Set(['unknown']));
  });

  it.each([
    ['an entry of the track list', 0x251a],
    ['the details of a track', 0x261c],
  ])('keeps names on their tracks without %s', (_, type) => {
    const { bytes, find } = openForDamage(demoDraft());
    const { offset, end } = find(type, 1);
    const session = decodeSession(bytes.fill(0, offset, end));
    const contents = ({ name, clips }: (typeof whole.tracks)[number]) => ({ name, clips });
    expect(session.tracks.map(contents)).toEqual(whole.tracks.map(contents));
    expect(session.warnings).not.toEqual([]);
  });

  it('shows clips as unplaced when nothing names their track', () => {
    const { bytes, find } = openForDamage(demoDraft());
    for (const { offset, end } of [find(0x2519), find(0x2624)]) bytes.fill(0, offset, end);
    const { tracks, unplaced = [], lost } = decodeSession(bytes);
    expect(tracks).toEqual([]);
    expect(unplaced.find(({ name }) => name === 'Bass')?.clips).toEqual(whole.tracks[1]!.clips);
    expect(lost).toContain('tracks');
  });

  it('finds the lanes by the offset table when their list is lost', () => {
    const { bytes, find } = openForDamage(demoDraft());
    const { offset } = find(0x1054, -1);
    const { tracks } = decodeSession(bytes.fill(0, offset, offset + 13));
    expect(tracks.map(({ name, clips }) => [name, clips.length]).slice(0, 3)).toEqual([
      ['Drums', 4],
      ['Bass', 2],
      ['Guitar', 4],
    ]);
  });

  it('knows no tempo once that is lost, and places nothing by a guess at it', () => {
    const { bytes, find } = openForDamage(demoDraft());
    const { offset, end } = find(0x2028);
    const session = decodeSession(bytes.fill(0, offset, end));
    expect(factsOf(session)).toContainEqual(['Tempo', 'not known']);
    expect(factsOf(session)).toContainEqual(['Meter', 'not known']);
    expect(session.markers).toEqual([]);
    expect(session.tracks[5]).toMatchObject({ name: 'Piano', clips: [], incomplete: true });
    expect(session.tracks[0]).toEqual(whole.tracks[0]);
  });

  it.each(['ptx', 'ptf', 'pts'] as const)('in a .%s shows nothing false', (format) => {
    // A real .pts has no key signatures.
    const file = buildSession({ ...demoDraft(), format, ...(format === 'pts' && { keys: [] }) });
    const judge = judgeAgainst(decodeSession(file));
    for (let at = 1024; at < file.length; at += 512) {
      for (const [name, damage] of Object.entries(damages))
        expect(judge(decodeSession(damage(file, at, 512))), `${name} at ${at}`).toEqual([]);
    }
  });

  it('ends a cycle of folders', () => {
    const nodes = [
      { name: 'a.wav', parentNode: 1 },
      { name: 'loop', parentNode: 0 },
    ];
    const entries = [
      out.block(audio.folderTree, { nodes }),
      out.block(audio.file, { format: out.block(audio.fileFormat, {}) }),
    ];
    expect(
      decodeSession(assemble({}, [out.block(audio.fileList, { entries })])).audioFiles,
    ).toMatchObject([{ path: 'loop/a.wav' }]);
  });

  it('ends in a value or a named error, whatever is changed', () => {
    const samples = [
      buildSession(demoDraft()),
      buildSession({ ...demoDraft(), masked: false }),
      buildSession({ ...demoDraft(), masked: false, format: 'ptf' }),
      buildSession({ ...demoDraft(), masked: false, format: 'pts', byteOrder: 'big' }),
    ];
    mutations(samples, (bytes) => {
      const session = decodeSession(bytes);
      const file = decodeBlocks(bytes);
      return [
        encodeCsv(session),
        encodeMidi(session),
        file.blocks.map((block) => fieldsOf(file, block)),
      ];
    });
  });
});

describe('a file that is declined', () => {
  it.each([
    ['', /empty/],
    ['\0\0\x01\0\0\0\x30\0', /before Pro Tools 5\.1/],
    [`\0\x04Song${'\0'.repeat(59)}PT4SPTul`, /before Pro Tools 5\.1/],
    ['//\n// Generated by a compiler\n.version 8.0', /NVIDIA PTX/],
    ['2\n1.5 2.5 -3.0\n1 2 3\n', /point cloud/],
    ['II*\0\x08\0\0\0', /Pentax/],
    ['\x01\x02\x03', /^It is not a Pro Tools session/],
    ['\x030010111100101011\0\x05\x01', /Nothing after its header/],
    ['\x030010111100101011\0\x09\x01 and more', /mask of unknown type 9/],
  ])('%j is named', (start, message) => {
    expect(() => decodeSession(bytesOf(start))).toThrow(message);
  });

  it('is past the size limit', () => {
    expect(() => checkSessionSize(maxSessionBytes + 1)).toThrow(/larger than 256 MB/);
  });

  it('places more notes than fit in memory', () => {
    const notes = Array.from({ length: 2000 }, () => ({}));
    const window = out.block(audio.clipSpan, { span: { length: 10 } });
    const entry = out.block(tracks.midiEntry, { placement: out.block(tracks.placement, {}) });
    const track = out.block(tracks.track, { kind: 'midi' });
    const file = assemble({}, [
      out.block(music.midiData, { chunks: [{ body: { notes } }] }),
      out.block(music.midiClipList, { entries: [out.block(music.midiClip, { window })] }),
      out.block(tracks.midiLaneList, {
        entries: [out.block(tracks.midiLane, { entries: Array(2000).fill(entry) })],
      }),
      out.block(tracks.trackList, {}, { rest: [track, track] }),
    ]);
    expect(() => decodeSession(file)).toThrow(/more than 1,000,000 placed clips and notes/);
  });
});

it('shows blocks nested past the limit as bytes', () => {
  let block = out.raw(0x4000);
  for (let depth = 0; depth < 500; depth++) block = out.raw(0x4000, [block]);
  const { blocks, warnings } = decodeBlocks(assemble({}, [block]));
  expect(Math.max(...blocks.map(({ depth }) => depth))).toBe(maxNesting);
  expect(warnings).toContainEqual(expect.stringMatching(/nested more than 32 deep/));
});
