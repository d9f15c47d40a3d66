import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  aiffOf,
  channelsOfWav,
  noise,
  wavOf,
} from '../../../../shared/formats/pcm/testing/files.ts';
import type {
  ClipDraft,
  SessionDraft,
  TrackDraft,
} from '../../../../shared/formats/protools/build/draft.ts';
import { seededRandom } from '../../../../shared/formats/testing/mutate.ts';
import type { Project } from '../project.ts';
import { exportAs, firstDifference, projectOf, stemsOf } from '../testing/projects.ts';
import { renderBlock } from './playback.ts';

const frames = 1000;
const audio = { 'Half.wav': wavOf([new Float32Array(frames).fill(0.5)]) };
const files = [{ name: 'Half.wav', frames }];
const clip = (more: Partial<ClipDraft> = {}): ClipDraft => ({
  name: 'Clip',
  file: 'Half.wav',
  start: 100,
  length: 400,
  offset: 200,
  ...more,
});

/** The gain that a stem gives each of some frames. */
async function gainsAt(clips: ClipDraft[], positions: number[], more: SessionDraft = {}) {
  const [[stem]] = (await stemsOf(
    await projectOf({ files, tracks: [{ name: 'A', clips }], ...more }, audio),
  )) as [[Float32Array]];
  return positions.map((at) => Number((stem[at]! * 2).toFixed(3)));
}

describe('a stem', () => {
  it.each(['ptx', 'pts'] as const)(
    'of a .%s equals its sources sample for sample',
    async (format) => {
      const length = 300_000;
      const [a, b, c] = [noise(1, length), noise(2, length, 24), noise(3, length, 24)];
      const kinds = [
        { sources: [a], bytes: [wavOf([a], { depth: 16 })] },
        { sources: [b, c], bytes: [wavOf([b, c], { depth: format === 'ptx' ? 24 : 'float' })] },
        { sources: [c, b], bytes: [aiffOf([c]), wavOf([b])] },
      ];
      const random = seededRandom(format.charCodeAt(2));
      const tracks = kinds.map(({ sources, bytes }, track): TrackDraft => {
        let end = 0;
        const clips = Array.from({ length: 6 }, (): ClipDraft => {
          const [start, size] = [end + random(2) * random(50_000), 1 + random(150_000)];
          end = start + size;
          const rightFile = bytes[1] && `${track}.1`;
          return {
            name: 'Clip',
            file: `${track}.0`,
            rightFile,
            start,
            length: size,
            offset: random(length - size),
          };
        });
        return { name: `T${track}`, stereo: sources.length === 2, clips, volume: -9, muted: true };
      });
      const named = kinds.flatMap(({ sources, bytes }, track) =>
        bytes.map((content, at) => ({
          name: `${track}.${at}`,
          frames: length,
          channels: sources.length / bytes.length,
          content,
        })),
      );
      const project = await projectOf(
        { format, files: named, tracks },
        Object.fromEntries(named.map(({ name, content }) => [name, content])),
      );
      const stems = await stemsOf(project);
      const differences = kinds.flatMap(({ sources }, track) =>
        sources.map((source, channel) => {
          const expected = new Float32Array(project.session.length);
          for (const { start, length, offset = 0 } of tracks[track]!.clips!) {
            expected.set(source.subarray(offset, offset + (length as number)), start as number);
          }
          return firstDifference(stems[track]![channel]!, expected);
        }),
      );
      expect(differences).toEqual([-1, -1, -1, -1, -1]);
    },
  );

  it('plays the channel of an interleaved file that its clip names', async () => {
    const right = noise(2, frames);
    const tracks = [{ name: 'A', clips: [clip({ file: 'Pair.wav', start: 0, fileChannel: 2 })] }];
    const project = await projectOf(
      { files: [{ name: 'Pair.wav', frames, channels: 2 }], tracks },
      { 'Pair.wav': wavOf([noise(1, frames), right]) },
    );
    expect(await stemsOf(project)).toEqual([[right.slice(200, 600)]]);
  });

  it('has clip gain, and no muted clip', async () => {
    expect(
      await gainsAt(
        [clip({ gain: -6.02 }), clip({ start: 500, muted: true })],
        [99, 100, 499, 500],
      ),
    ).toEqual([0, 0.5, 0.5, 0]);
    const gainEnvelope = [
      { position: 300, gain: 0 },
      { position: 500, gain: -20 },
    ];
    expect(await gainsAt([clip({ gainEnvelope })], [100, 200, 300, 400, 499])).toEqual([
      1, 1, 0.316, 0.1, 0.1,
    ]);
  });

  it('has fades of their own curve', async () => {
    const fades = { fadeIn: 100, fadeOut: 200 };
    const positions = [100, 150, 200, 300, 400];
    expect(await gainsAt([clip({ ...fades, curve: 'linear' })], positions)).toEqual([
      0, 0.5, 1, 1, 0.5,
    ]);
    expect(await gainsAt([clip(fades)], positions)).toEqual([0, 0.707, 1, 1, 0.707]);
  });

  it('plays both clips through a crossfade', async () => {
    const next = { start: 500, crossfade: 200, curve: 'linear' } as const;
    const positions = [400, 450, 550, 600];
    expect(await gainsAt([clip(), clip(next)], positions)).toEqual([1, 1, 1, 1]);
    expect(await gainsAt([clip(), clip({ ...next, muted: true })], positions)).toEqual([
      1, 0.75, 0.25, 0,
    ]);
    expect(await gainsAt([clip({ muted: true }), clip(next)], positions)).toEqual([
      0, 0.25, 0.75, 1,
    ]);
  });
});

describe('the mix', () => {
  const mixOf = (tracks: Partial<TrackDraft>[]) =>
    projectOf(
      {
        files,
        tracks: tracks.map((track, at) => ({
          name: `T${at}`,
          clips: track.kind ? [] : [clip()],
          ...track,
        })),
      },
      audio,
    );
  const rendered = async (project: Project) =>
    channelsOfWav(readFileSync((await exportAs(project, 'mix')).path));
  const half = -6.02;
  const bus = { kind: 'aux', stereo: true, input: 'Bus' } as const;

  it.each<[string, Partial<TrackDraft>[], number[]]>([
    ['a centred track 3 dB down', [{}], [0.71, 0.71]],
    ['a fader above +6 dB', [{ volume: 12, pan: -100 }], [3.98, 0]],
    ['a stereo track as it is', [{ stereo: true }], [1, 1]],
    [
      'no muted or inactive track, and no saved solo',
      [{ muted: true }, { inactive: true }, { solo: true, pan: 100 }, { pan: -100 }],
      [1, 1],
    ],
    [
      'automation in the fader’s place',
      [
        {
          pan: 100,
          volume: 6,
          volumeAutomation: [
            { position: 200, volume: 0 },
            { position: 400, volume: -40 },
          ],
        },
      ],
      [0, 0.1],
    ],
    [
      'buses and the master',
      [
        { pan: -100, output: 'Bus' },
        { ...bus, volume: half },
        { kind: 'master', volume: half },
      ],
      [0.25, 0],
    ],
    ['the pan of a mono bus', [{ output: 'Bus' }, { ...bus, stereo: false, pan: 100 }], [0, 1]],
    ['nothing through a muted bus', [{ output: 'Bus' }, { ...bus, muted: true }], [0, 0]],
    [
      'a track whose bus feeds itself',
      [
        { pan: 100, output: 'Bus' },
        { ...bus, output: 'Bus' },
      ],
      [0, 1],
    ],
    [
      'no master of another output',
      [{ pan: 100 }, { kind: 'master', output: 'Phones', volume: half }],
      [0, 1],
    ],
  ])('has %s', async (_, tracks, gains) => {
    const sides = await rendered(await mixOf(tracks));
    expect(sides.map((side) => Number((side[300]! * 2).toFixed(2)))).toEqual(gains);
  });

  it('is what the window plays, in blocks of any size', async () => {
    const volumeAutomation = [
      { position: 150, volume: -30 },
      { position: 450, volume: 3 },
    ];
    const project = await mixOf([
      {
        pan: 30,
        volumeAutomation,
        clips: [clip({ fadeIn: 90 }), clip({ start: 500, crossfade: 99 })],
      },
    ]);
    const [left] = await rendered(project);
    const played: number[] = [];
    for (let start = 0; start < 900; start += 75) {
      const { samples } = await renderBlock(
        project,
        { kind: 'mix', muted: [], soloed: [] },
        start,
        75,
      );
      played.push(...samples.filter((_, at) => at % 2 === 0));
    }
    expect(firstDifference(Float32Array.from(played), left!, 1e-6)).toBe(-1);
  });

  it('plays only what feeds a soloed bus', async () => {
    const project = await mixOf([{ pan: -100, output: 'Bus' }, { pan: 100 }, bus]);
    const { samples } = await renderBlock(project, { kind: 'mix', muted: [], soloed: [2] }, 300, 1);
    expect([...samples]).toEqual([0.5, 0]);
  });
});
