import { unzipSync } from 'fflate';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { demoDraft } from '../../../../shared/formats/protools/build/demo.ts';
import { audio, everything } from '../../../../shared/formats/protools/testing/everything.ts';
import { corpus } from '../../testing/scratch.ts';
import { openProject, type Project } from '../project.ts';
import { readHeaderOf } from '../random-access.ts';
import { asRpppReads, readRpp, readXml } from '../testing/foreign.ts';
import { exportAs, projectOf } from '../testing/projects.ts';

const folder = join(corpus, 'protools');
const names = corpus ? readdirSync(folder).filter((name) => /\.pt[xfs]$/.test(name)) : [];
const hasXmllint = !spawnSync('xmllint', ['--version']).error;

describe.skipIf(!corpus)('sessions that Pro Tools saved', () => {
  it.each(names)('%s exports to each format', async (name) => {
    const project = await openProject(join(folder, name));
    const tracks = project.session.tracks.filter(({ kind }) => kind === 'audio');
    const { stems = [] } = await exportAs(project, 'stems');
    const headers = await Promise.all(stems.map(({ path }) => readHeaderOf(path)));
    expect(headers.map(({ channels }) => channels)).toEqual(tracks.map(({ channels }) => channels));
    expect((await readHeaderOf((await exportAs(project, 'mix')).path)).storedFrames).toBe(
      project.mixer.length,
    );

    const trackNames = tracks.map((track) => track.name);
    const rpp = readRpp((await exportAs(project, 'rpp')).path);
    expect(rpp.all('TRACK').map((track) => String(track.values('NAME')[0]))).toEqual(
      expect.arrayContaining(trackNames.map(asRpppReads)),
    );
    const zip = unzipSync(readFileSync((await exportAs(project, 'dawproject')).path));
    expect(readXml(zip['project.xml']!)('Track').map((track) => track.name)).toEqual(
      expect.arrayContaining(trackNames),
    );
    const ardour = readXml(
      readFileSync(join((await exportAs(project, 'ardour')).path, 'Song.ardour.ardour')),
    );
    expect(ardour('Playlist').filter(({ type }) => type === 'audio')).toHaveLength(tracks.length);
    const text = readFileSync((await exportAs(project, 'text')).path, 'utf8');
    expect(text.split('TRACK NAME:')).toHaveLength(tracks.length + 1);
  });
});

describe.skipIf(!corpus || !hasXmllint)('xmllint validates the DAWproject of', () => {
  it.each<[string, () => Promise<Project>]>([
    ['the demo', () => projectOf(demoDraft())],
    ['a session with everything', () => projectOf(everything, audio)],
    ...names.map((name): [string, () => Promise<Project>] => [
      name,
      () => openProject(join(folder, name)),
    ]),
  ])('%s', async (_, open) => {
    const zip = unzipSync(readFileSync((await exportAs(await open(), 'dawproject')).path));
    for (const schema of ['Project', 'MetaData']) {
      const input = zip[`${schema.toLowerCase()}.xml`];
      const args = ['--noout', '--schema', join(corpus, 'dawproject', `${schema}.xsd`), '-'];
      expect(spawnSync('xmllint', args, { input, encoding: 'utf8' }).stderr).toBe('- validates\n');
    }
  });
});
