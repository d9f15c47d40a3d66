import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Row } from '../bench.ts';
import { mp3Library, mp3Sizes } from '../music.ts';

const name = 'all_MP3WRAP.mp3';

export const wrap: Row = {
  needs: ['mp3wrap', 'mp3splt'],
  *measure(bench) {
    const count = bench.scaled(40, 2);
    const { files } = mp3Library(bench, count, 5_000_000);
    const making = (expected: number, work: (folder: string) => unknown) => (folder: string) => {
      const ms = bench.time(() => work(folder));
      assert.equal(mp3Sizes(folder).length, expected);
      return ms;
    };
    yield {
      work: `Wrap ${count * 5} MB`,
      baseline: '`mp3wrap`',
      atMost: 1,
      ...bench.compare(
        making(1, (folder) => bench.cradle('wrap', join(folder, name), ...files)),
        making(1, (folder) => bench.run('mp3wrap', join(folder, name), ...files)),
      ),
    };

    const wrapped = join(bench.folder(), name);
    bench.run('mp3wrap', wrapped, ...files);
    yield {
      work: `Unwrap ${count * 5} MB`,
      baseline: '`mp3splt -w`',
      atMost: 1,
      ...bench.compare(
        making(count, (folder) => bench.cradle('unwrap', wrapped, folder)),
        making(count, (folder) => bench.run('mp3splt', '-w', '-d', folder, wrapped)),
      ),
    };
  },
};
