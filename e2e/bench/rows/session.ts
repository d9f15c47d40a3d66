import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { noise, wavOf } from '../../../shared/formats/pcm/testing/files.ts';
import type { TrackDraft } from '../../../shared/formats/protools/build/draft.ts';
import { largeDraft } from '../../../shared/formats/protools/build/large.ts';
import { buildSession } from '../../../shared/formats/protools/build/session.ts';
import type { Bench, Row } from '../bench.ts';

const sessionOf = (tracks: number) => buildSession(largeDraft({ tracks, clips: tracks * 12 }));

/** A session of about `bytes`, with twelve clips to a track. */
export function sessionFile(bench: Bench, bytes: number) {
  const tracks = Math.ceil((bytes / sessionOf(100).length) * 100);
  const file = join(bench.folder(), 'Large.ptx');
  writeFileSync(file, sessionOf(tracks));
  return { file, tracks };
}

/** Mono 24-bit tracks that play from end to end, in clips of ten seconds with short crossfades. */
function songWithAudio(folder: string, tracks: number, seconds: number) {
  const [clipFrames, frames] = [480_000, seconds * 48_000];
  const files = Array.from({ length: tracks }, (_, track) => ({
    name: `Take ${track + 1}.wav`,
    frames,
  }));
  const audio = wavOf([noise(1, frames, 24)]);
  mkdirSync(join(folder, 'Audio Files'));
  for (const { name } of files) writeFileSync(join(folder, 'Audio Files', name), audio);
  const trackOf = ({ name }: { name: string }): TrackDraft => ({
    name,
    clips: Array.from({ length: Math.ceil(frames / clipFrames) }, (_, index) => {
      const start = index * clipFrames;
      const length = Math.min(clipFrames, frames - start);
      return { name, file: name, start, offset: start, length, crossfade: index > 0 ? 480 : 0 };
    }),
  });
  writeFileSync(join(folder, 'Song.ptx'), buildSession({ files, tracks: files.map(trackOf) }));
  return join(folder, 'Song.ptx');
}

export const session: Row = {
  needs: ['cp'],
  *measure(bench) {
    const [tracks, seconds] = [24, bench.scaled(240)];
    const file = songWithAudio(bench.folder(), tracks, seconds);
    const stems = bench.folder();
    const peakMb = bench.peakMb('session', file, '--stems', stems);
    const sizes = readdirSync(stems).map((name) => statSync(join(stems, name)).size);
    assert.equal(sizes.filter((size) => size > seconds * 48_000 * 4).length, tracks);
    const work = `Stems of ${tracks} tracks, ${Math.round((sizes[0]! * tracks) / 1e6)} MB`;
    yield {
      work,
      baseline: '`cp` of as many bytes',
      atMost: 3,
      ...bench.compare(
        (folder) => bench.time(() => bench.cradle('session', file, '--stems', folder)),
        (folder) => bench.time(() => bench.run('cp', '-r', stems, folder)),
      ),
    };
    yield { work, peakMb, atMostMb: 500 };
  },
};
