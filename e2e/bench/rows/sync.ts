import assert from 'node:assert/strict';
import { models, type Row } from '../bench.ts';
import { mp3Library } from '../music.ts';

export const sync: Row = {
  needs: ['rsync'],
  *measure(bench) {
    const count = bench.scaled(8000);
    const { folder } = mp3Library(bench, count);
    const mirror = bench.folder();
    const rsync = () => bench.time(() => bench.run('rsync', '-a', `${folder}/`, mirror));
    rsync();
    for (const model of models) {
      const player = bench.blankPlayer(model);
      const cradle = () => bench.time(() => bench.cradle('sync', player, folder));
      cradle();
      assert.equal(bench.list(player).tracks.length, count);
      yield {
        work: `Sync with nothing to do, ${count} tracks, ${model}`,
        baseline: '`rsync -a`',
        atMost: 4,
        ...bench.compare(cradle, rsync, bench.runs * 3),
      };
    }
  },
};
