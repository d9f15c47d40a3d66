import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { models, type Row } from '../bench.ts';
import { mp3Library } from '../music.ts';

/** The size of each file, by its path and time. */
function filesOf(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = paths
    .map((path) => ({ path, stats: statSync(join(folder, path)) }))
    .filter(({ stats }) => stats.isFile());
  return new Map(files.map(({ path, stats }) => [`${path} ${stats.mtimeMs}`, stats.size]));
}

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
      const before = filesOf(player);
      bench.cradle('rate', player, bench.list(player).tracks[0]!.id, '4');
      const written = [...filesOf(player)].filter(([version]) => !before.has(version));
      const peakMb = written.reduce((sum, [, bytes]) => sum + bytes, 0) / 1e6;
      yield {
        work: `Files written for one star, ${count} tracks, ${model}`,
        peakMb,
        atMostMb: 0.6,
      };
    }
  },
};
