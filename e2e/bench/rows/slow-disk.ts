import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { command } from '../../../scripts/paths.ts';
import { median, type Row } from '../bench.ts';
import { demoBytesPerSecond, mp3Library } from '../music.ts';

/** Makes each write to the player take a second a megabyte, and adds up how long those take. */
const slowWrites = `
  const fs = require('node:fs');
  const { setTimeout } = require('node:timers/promises');
  const { writeFile } = fs.promises;
  let busyMs = 0;
  async function* slowly(chunks) {
    for await (const chunk of chunks) {
      busyMs += chunk.length / 1000;
      await setTimeout(chunk.length / 1000);
      yield chunk;
    }
  }
  fs.promises.writeFile = (path, chunks, options) =>
    writeFile(path, path.startsWith(process.argv[3]) ? slowly(chunks) : chunks, options);
  if (require('node:worker_threads').isMainThread) {
    process.on('exit', () => fs.writeFileSync(__filename + '.ms', String(busyMs)));
  }`;

export const slowDisk: Row = {
  needs: ['ffmpeg'],
  *measure(bench) {
    const seconds = bench.scaled(240, 5);
    const library = bench.folder();
    // Four albums of four tracks. The first and the third are FLAC, so it starts with a conversion.
    for (const [index, file] of mp3Library(
      bench,
      16,
      seconds * demoBytesPerSecond,
    ).files.entries()) {
      const album = index >> 2;
      const folder = join(library, String(album));
      mkdirSync(folder, { recursive: true });
      const track = join(folder, String(index));
      const encoding = ['-af', `volume=-${index / 4}dB`, '-sample_fmt', 's16', `${track}.flac`];
      if (album % 2) renameSync(file, `${track}.mp3`);
      else bench.run('ffmpeg', '-nostdin', '-loglevel', 'error', '-i', file, ...encoding);
    }
    const preload = join(bench.folder(), 'slow.cjs');
    writeFileSync(preload, slowWrites);
    for (const options of [[], ['--level', 'album']]) {
      const shares = Array.from({ length: bench.runs }, () => {
        // What was measured for one run's loudness must not serve the next.
        rmSync(bench.env.CRADLE_HOME!, { recursive: true, force: true });
        const player = bench.blankPlayer('nw-s23');
        const ms = bench.time(() =>
          bench.run('node', '--require', preload, command, 'add', player, library, ...options),
        );
        assert.equal(bench.list(player).tracks.length, 16);
        return Number(readFileSync(`${preload}.ms`, 'utf8')) / ms;
      });
      const levelled = options.length > 0 ? ', levelled,' : '';
      const work = `Eight MP3s and eight FLACs of ${seconds} s${levelled} onto a disk of 1 MB/s: being written to`;
      yield { work, share: median(shares), atLeast: 0.98 };
    }
  },
};
