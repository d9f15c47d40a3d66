import assert from 'node:assert/strict';
import { models, type Bench, type Row } from '../bench.ts';
import { mp3Library, mp3Sizes } from '../music.ts';

const baseline = '`cp -r` and `sync`';

function gigabyte(bench: Bench) {
  const count = bench.scaled(200);
  const { folder } = mp3Library(bench, count, 5_000_000);
  const copy = (target: string) =>
    bench.time(() => {
      bench.run('cp', '-r', folder, target);
      bench.run('sync');
    });
  return { count, folder, copy, name: `${count * 5} MB of MP3s (${count} files)` };
}

export const transfer: Row = {
  needs: [],
  *measure(bench) {
    const { count, folder, copy, name } = gigabyte(bench);
    for (const model of models) {
      const add = (player: string) => {
        bench.blankPlayer(model, player);
        const ms = bench.time(() => {
          bench.cradle('add', player, folder);
          bench.run('sync');
        });
        assert.equal(bench.list(player).tracks.length, count);
        return ms;
      };
      yield { work: `${name} onto ${model}`, baseline, atMost: 1.5, ...bench.compare(add, copy) };

      const player = bench.blankPlayer(model);
      const peakMb = bench.peakMb('add', player, folder);
      bench.remove(player);
      yield { work: `${name} onto ${model}`, peakMb, atMostMb: 250 };
    }
  },
};

export const exporting: Row = {
  needs: [],
  *measure(bench) {
    const { count, folder, copy, name } = gigabyte(bench);
    const player = bench.blankPlayer('nw-s23');
    bench.cradle('add', player, folder);
    const takeOff = (target: string) => {
      const ms = bench.time(() => {
        bench.cradle('export', player, target);
        bench.run('sync');
      });
      assert.equal(mp3Sizes(target).length, count);
      return ms;
    };
    const work = `${name} off nw-s23`;
    yield { work, baseline, atMost: 2, ...bench.compare(takeOff, copy) };
    yield { work, peakMb: bench.peakMb('export', player, bench.folder()), atMostMb: 250 };
  },
};
