import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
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

export const session: Row = {
  needs: [],
  *measure(bench) {
    const kilobytes = bench.scaled(600);
    const { file, tracks } = sessionFile(bench, kilobytes * 1000);
    const read = () => bench.cradle('session', file, '--json');
    assert.equal(JSON.parse(read()).tracks.length, tracks);
    yield {
      work: `\`cradle session --json\`, ${kilobytes} kB in ${tracks} tracks`,
      baseline: '`node -e 0`',
      atMost: 3,
      ...bench.compare(
        () => bench.time(read),
        () => bench.time(() => bench.run('node', '-e', '0')),
        bench.runs * 5,
      ),
    };
  },
};
