import { unzipSync } from 'fflate';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { audio, everything } from '../../../../shared/formats/protools/testing/everything.ts';
import { channelsOfWav } from '../../../../shared/formats/pcm/testing/files.ts';
import { scratch } from '../../testing/scratch.ts';
import type { Project } from '../project.ts';
import { readRpp, readXml } from '../testing/foreign.ts';
import { exportAs, projectOf } from '../testing/projects.ts';
import { planDawProject } from './dawproject.ts';

let project: Project;
beforeAll(async () => void (project = await projectOf(everything, audio)));

const oddName = `a"b'c\`\n>\n<TRACK &\x01`;
const oddSession = () =>
  projectOf({ tracks: [{ name: oddName }], markers: [{ name: oddName, start: 0 }] });

describe('a REAPER project, as another parser reads it', () => {
  it('has the tracks, their items and the conductor', async () => {
    const { path, missing } = await exportAs(project, 'rpp');
    const rpp = readRpp(path);
    const tracks = rpp.all('TRACK');
    const items = (track: number, key: string) =>
      tracks[track]!.all('ITEM').map((item) => item.values(key));
    expect(missing).toMatchObject([{ path: 'Gone.wav' }]);
    expect(rpp.values('TEMPO')).toEqual([120, 4, 4]);
    expect(
      rpp
        .all('TEMPOENVEX')[0]!
        .all('PT')
        .map(({ params }) => params),
    ).toEqual([
      [0, 120, 1, 4 * 65_536 + 2],
      [1, 120, 1, 4 * 65_536 + 4],
      [3, 90, 1],
      [expect.closeTo(5.6667), 90, 1, 8 * 65_536 + 6],
    ]);
    expect(rpp.all('MARKER').map(({ params }) => params.slice(1))).toEqual([
      [1, 'Verse <1> & "2"', 0],
      [2, 'Loop', 1],
      [3, '', 1],
    ]);

    expect(items(0, 'POSITION').flat()).toEqual([0.5, 1.4, 3, 4]);
    expect(items(0, 'LENGTH').flat()).toEqual([1.1, 1.1, 1, 1]);
    expect(items(0, 'SOFFS').flat().slice(0, 2)).toEqual([12_345 / 48_000, 1.9]);
    expect(items(0, 'FADEIN').slice(0, 2)).toEqual([
      [1, 0.1, 0],
      [0, 0.2, 0],
    ]);
    expect(items(0, 'MUTE').map(([muted]) => muted)).toEqual([0, 0, 1, 0]);
    expect(items(0, 'VOLPAN')[0]![0]).toBeCloseTo(0.631, 3);
    expect(
      tracks[0]!.all('ITEM').map((item) => existsSync(item.all('SOURCE')[0]!.values('FILE')[0])),
    ).toEqual([true, true, true, false]);
    expect(tracks[1]!.values('VOLPAN').slice(0, 2)).toEqual([expect.closeTo(2.239), -1]);
    expect(items(1, 'CHANMODE')).toEqual([[4]]);
    expect(items(4, 'VOLPAN').map(([, pan]) => pan)).toEqual([-1, 1]);
    expect([tracks[3]!.values('MAINSEND')[0], tracks[9]!.values('AUXRECV')[0]]).toEqual([0, 3]);
    expect(tracks[8]!.values('MUTESOLO')[0]).toBe(1);
    expect(readFileSync(path, 'utf8')).toMatch(/E 0 90 3c 5a\s+E 960 80 3c 40\s+E 0 90 40 5a/);
  });

  it('keeps a name to its line', async () => {
    const tracks = readRpp((await exportAs(await oddSession(), 'rpp')).path).all('TRACK');
    expect(tracks.map((track) => track.values('NAME'))).toEqual([[`a"b'c' > <TRACK & `]]);
  });
});

describe('a DAWproject', () => {
  async function unzipped(from: Project) {
    const files = unzipSync(readFileSync((await exportAs(from, 'dawproject')).path));
    return { files, all: readXml(files['project.xml']!) };
  }

  it('holds its audio, joined or parted to fit each track', async () => {
    const { files, all } = await unzipped(project);
    const paths = all('File').map(({ path, external }) => (external ? `offline ${path}` : path));
    expect(new Set(paths)).toEqual(
      new Set([...Object.keys(files).slice(2), 'offline audio/Gone.wav']),
    );
    expect(Buffer.from(files['audio/Mono.wav']!).equals(audio['Mono.wav'])).toBe(true);
    expect(channelsOfWav(Buffer.from(files['audio/Split.wav']!))).toHaveLength(2);
    const right = channelsOfWav(audio['Pair.wav'])[1]!.subarray(0, 99);
    expect(
      channelsOfWav(Buffer.from(files[all('File')[4]!.path!]!)).map((one) => one.subarray(0, 99)),
    ).toEqual([right]);
  });

  it('has clips, levels, notes and the conductor', async () => {
    const { all } = await unzipped(project);
    expect(all('Clip').slice(0, 3)).toMatchObject([
      {
        time: '0.5',
        duration: '1.1',
        playStart: '0.2571875',
        fadeInTime: '0.1',
        fadeOutTime: '0.2',
      },
      { time: '1.6', duration: '0.9', playStart: '2.1', fadeInTime: '-0.2', fadeOutTime: '0.1' },
      { enable: 'false' },
    ]);
    expect(
      all('Pan')
        .slice(0, 3)
        .map(({ value }) => value),
    ).toEqual(['0.5', '0', '1']);
    expect(Number(all('Volume')[1]!.value)).toBeCloseTo(2.239);
    expect(all('Channel')[3]!.destination).toBe(all('Channel')[9]!.id);
    expect(all('Clip').at(-1)).toMatchObject({ name: 'Tune', time: '6', duration: '4' });
    expect(all('Note').map(({ time, key }) => `${time} ${key}`)).toEqual(['0 60', '1 64', '2 67']);
    expect(all('TimeSignaturePoint').at(-1)).toEqual({
      time: '10',
      numerator: '6',
      denominator: '8',
    });
    expect(all('Marker')[0]).toEqual({ name: 'Verse <1> & "2"', time: '1' });
  });

  it('keeps a name as text', async () => {
    const { all } = await unzipped(await oddSession());
    expect(all('Track')[0]!.name).toBe(oddName.replace('\x01', '\ufffd'));
  });

  it('keeps audio that no zip could hold in a folder beside it', () => {
    const target = join(scratch(), 'Song.dawproject');
    const { files, notes } = planDawProject(
      project,
      { kind: 'dawproject', target },
      { bytes: 9, files: 9 },
    );
    expect(new Set(files.map(({ path }) => dirname(path)))).toEqual(
      new Set([join(dirname(target), 'Song audio'), dirname(target)]),
    );
    expect(notes).toEqual([expect.stringContaining('Song audio')]);
  });
});

it('gives an Ardour session every source that was found, and ids below its counter', async () => {
  const { path } = await exportAs(project, 'ardour');
  const all = readXml(readFileSync(join(path, 'Song.ardour.ardour')));
  const absent = all('Source').filter(
    ({ name, type }) =>
      !existsSync(join(path, 'interchange', 'Song.ardour', `${type}files`, name!)),
  );
  expect(absent).toMatchObject([{ name: 'Gone.wav' }]);
  const ids = ['Source', 'Route', 'Playlist', 'Region', 'Location'].flatMap((name) =>
    all(name).map(({ id }) => Number(id)),
  );
  expect(new Set(ids).size).toBe(ids.length);
  expect(Math.max(...ids)).toBeLessThan(Number(all('Session')[0]!['id-counter']));
  expect(new Set(all('Route').map(({ name }) => name)).size).toBe(everything.tracks!.length);
});
