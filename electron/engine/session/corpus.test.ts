import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { decodeSession } from '../../../shared/formats/protools/decode.ts';
import { encodeText } from '../../../shared/formats/protools/export/text.ts';
import { decodeBlocks, fieldsOf } from '../../../shared/formats/protools/inspect.ts';
import { damages, judgeAgainst } from '../../../shared/formats/protools/testing/truth.ts';
import { mutations } from '../../../shared/formats/testing/mutate.ts';
import { corpus } from '../testing/scratch.ts';
import { openProject } from './project.ts';
import { readSessionBlocks } from './session-file.ts';
import { exportAs, openSession } from './testing/projects.ts';

const pathOf = (name: string) => join(corpus, 'protools', name);
const cellsOf = (line: string) => line.split('\t').map((cell) => cell.trim());
const linesOf = (name: string) => readFileSync(pathOf(name), 'utf8').split(/\r\n|\r|\n/);

const [heading = [], ...rows] = corpus ? linesOf('SOURCES.tsv').filter(Boolean).map(cellsOf) : [];
const sources = rows.map((row) => Object.fromEntries(heading.map((key, at) => [key, row[at]!])));
const textExports = sources.flatMap(({ file, ground_truth }) =>
  (ground_truth ?? '')
    .split(' ')
    .filter((name) => name.endsWith('.txt'))
    .map((name) => [name, file!]),
);

/** The rows of Pro Tools' "Session Info as Text", under the section or track that they belong to. */
function sectionsOf(text: string) {
  let rows: string[][] = [];
  const sections: Record<string, string[][]> = { header: rows };
  for (const line of text.split(/\r\n|\r|\n/).filter(Boolean)) {
    if (/^(\S \S |TRACK NAME:)/.test(line)) sections[line] = rows = [];
    // Subframes and each track's plug-ins are options of the export.
    else if (!line.startsWith('PLUG-INS:'))
      rows.push(cellsOf(line).map((cell) => cell.replace(/^([\d:;]{11})\.\d\d$/, '$1')));
  }
  return sections;
}

describe.skipIf(!corpus)('sessions that Pro Tools saved', () => {
  it.each(sources)('$file shows nothing false when damaged, and names each loss', ({ file }) => {
    const bytes = readFileSync(pathOf(file!));
    const judge = judgeAgainst(decodeSession(bytes));
    const places = Number(process.env.CRADLE_DAMAGED_PLACES ?? 6);
    for (let place = 0; place < places; place++) {
      // Every other one is a disk's block, and the rest are a sector's length at any offset.
      const near = 4096 + Math.floor(((bytes.length - 4096) * place) / places);
      const [at, length] = place % 2 ? [near - (near % 4096), 4096] : [near, 512];
      for (const [name, damage] of Object.entries(damages))
        expect(judge(decodeSession(damage(bytes, at, length))), `${name} at ${at}`).toEqual([]);
    }
  });

  it.each(sources)('$file has the known counts and unmasked bytes', async (source) => {
    const session = await openSession(pathOf(source.file!));
    const found = {
      pro_tools_version: `${session.product} ${session.version}`,
      sample_rate: session.sampleRate,
      bit_depth: session.bitDepth,
      byte_order: session.byteOrder,
      audio_files: session.audioFiles.length,
      audio_regions: session.regions.length,
      clip_groups: session.clipGroups.length,
      tracks_all: session.tracks.length,
      clip_placements: session.counts.clipPlacements,
      fade_placements: session.counts.fadePlacements,
      midi_notes: session.counts.midiNotes,
      markers: session.markers.length,
      tempo_events: session.tempos.length,
    };
    expect(source).toMatchObject(
      Object.fromEntries(Object.entries(found).map(([key, value]) => [key, String(value)])),
    );
    expect(session.warnings).toEqual([]);

    const unmasked = readFileSync(
      (await exportAs(await openProject(session.path), 'unmasked')).path,
    );
    expect(createHash('sha256').update(unmasked).digest('hex')).toBe(source.ptunxor_sha256);
    expect(decodeSession(unmasked)).toEqual({
      ...decodeSession(readFileSync(session.path)),
      masked: false,
    });
  });

  it.each(sources)('every block of $file fits its layout', async ({ file }) => {
    const blocks = await readSessionBlocks(pathOf(file!));
    expect(blocks.blocks.filter((block) => fieldsOf(blocks, block).problem)).toEqual([]);
  });

  it.each(textExports)('writes every field of %s', async (name, file) => {
    const real = readFileSync(pathOf(name), 'utf8');
    const scale = /\t *\d+\tUnmuted/.test(real) ? 'samples' : 'timecode';
    const truth = sectionsOf(real);
    delete truth['P L U G - I N S  L I S T I N G'];
    if (name === 'pttext_Robin_Hood_Spotting.sessioninfo-samples.txt') {
      // Exported in drop frame, though saved with the very settings of the other Robin Hood.
      truth.header!.splice(
        3,
        2,
        ['SESSION START TIMECODE:', '01:00:00:00'],
        ['TIMECODE FORMAT:', '29.97 Frame'],
      );
    }
    // An export may leave sections and tracks out.
    expect(sectionsOf(encodeText(await openSession(pathOf(file)), scale))).toMatchObject(truth);
  });

  it('reads the mixer of a real song', async () => {
    const { tracks } = await openSession(pathOf('foolme_Fool_Me_-_Public_Domain_Release.ptx'));
    expect(tracks.filter(({ volume = 0 }) => volume > 6)).toHaveLength(12);
    expect(tracks.filter(({ muted }) => muted)).toHaveLength(5);
    expect(new Set(tracks.map(({ output }) => output?.name))).toEqual(new Set(['MAIN OUTPUT']));
    expect(tracks.filter((track) => track.inactive ?? true)).toEqual([]);
  });

  it('gives each fade of the oldest format to a clip that then covers it', async () => {
    const { mixer, session } = await openProject(pathOf('kazeed_sample1.pts'));
    const uncovered = mixer.strips.flatMap(({ track, edits }) =>
      track.fades.filter(({ kind, start, length }) => {
        const fadesIn = edits.some(
          (edit) =>
            edit.fadeIn &&
            edit.start >= start &&
            edit.start + edit.fadeIn.length === start + length,
        );
        const fadesOut = edits.some(
          (edit) => edit.fadeOut?.length === length && edit.start + edit.length === start + length,
        );
        return (kind !== 'out' && !fadesIn) || (kind !== 'in' && !fadesOut);
      }),
    );
    expect([session.counts.fadePlacements, uncovered]).toEqual([24, []]);
  });

  it('places the clips of an old session by their placements', async () => {
    const { tracks } = await openSession(pathOf('ptformat_Fa_16_48.pts'));
    expect(tracks[0]!.clips.slice(0, 3).map(({ start }) => start)).toEqual([0, 24_000, 48_000]);
  });

  it('puts MIDI from before the song start on sample 0', async () => {
    const { tracks } = await openSession(pathOf('foolme_Fool_Me_-_Public_Domain_Release.ptx'));
    expect(tracks.find(({ name }) => name === 'Strings')!.clips[0]!.start).toBe(0);
  });

  it('ends every mutant of them in a value or a named error', () => {
    const samples = sources.map(({ file }) => decodeBlocks(readFileSync(pathOf(file!))).bytes);
    const small = samples.filter(({ length }) => length < 80_000);
    mutations(small, (bytes) => [decodeSession(bytes), decodeBlocks(bytes)]);
  });
});
