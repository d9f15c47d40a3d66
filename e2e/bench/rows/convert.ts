import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench, Row } from '../bench.ts';
import { demoBytesPerSecond, demoTrack, mp3Library } from '../music.ts';

const ffmpeg = (bench: Bench, ...args: string[]) =>
  bench.run('ffmpeg', '-nostdin', '-loglevel', 'error', ...args);

function assertHolds(bench: Bench, player: string, count: number, seconds: number) {
  const { tracks } = bench.list(player);
  assert.equal(tracks.length, count);
  for (const { durationMs } of tracks) assert.ok(Math.abs(durationMs / 1000 - seconds) < 2);
}

export const convert: Row = {
  needs: ['ffmpeg'],
  *measure(bench) {
    const seconds = bench.scaled(240, 5);
    const source = mp3Library(bench, 1, seconds * demoBytesPerSecond).files[0]!;
    const folder = bench.folder();
    const flacs = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => {
      const file = join(folder, `${number}.flac`);
      // Each at its own level, or they would be one track eight times.
      const level = ['-af', `volume=-${number / 4}dB`, '-sample_fmt', 's16'];
      ffmpeg(bench, '-i', source, '-map_metadata', '-1', ...level, file);
      return file;
    });
    const add = (player: string) => ['add', player, folder, '--bitrate', '192'];
    const ours = (player: string) => {
      bench.blankPlayer('nw-s23', player);
      const ms = bench.time(() => bench.cradle(...add(player)));
      assertHolds(bench, player, flacs.length, seconds);
      return ms;
    };
    const theirs = (target: string) =>
      bench.time(() => {
        for (const [index, file] of flacs.entries()) {
          ffmpeg(bench, '-i', file, '-b:a', '192k', join(target, `${index}.mp3`));
        }
      });
    const work = `Eight FLACs of ${seconds} s to 192 kbit/s`;
    const baseline = '`ffmpeg`, one after another';
    yield { work, baseline, atMost: 1, ...bench.compare(ours, theirs) };
    yield { work, peakMb: bench.peakMb(...add(bench.blankPlayer('nw-s23'))), atMostMb: 500 };
  },
};

export const audiobook: Row = {
  needs: ['ffmpeg'],
  *measure(bench) {
    const seconds = bench.scaled(36_000, 60);
    const name = `An audiobook of ${Number((seconds / 3600).toFixed(2))} hours`;
    const peakOfAdding = (...args: string[]) => {
      const player = bench.blankPlayer('nw-s23');
      const peakMb = bench.peakMb('add', player, ...args);
      assertHolds(bench, player, 1, seconds);
      bench.remove(player);
      return peakMb;
    };

    const { folder } = mp3Library(bench, 1, seconds * demoBytesPerSecond);
    yield { work: `${name}, MP3, copied`, peakMb: peakOfAdding(folder), atMostMb: 250 };

    const [piece, book] = [join(folder, 'piece.aac'), join(folder, 'book.m4b')];
    ffmpeg(bench, '-i', demoTrack, '-ac', '1', '-b:a', '64k', piece);
    // Repeating frames saves encoding ten hours. The piece is longer than ten seconds.
    writeFileSync(piece, Buffer.concat(Array(Math.ceil(seconds / 10)).fill(readFileSync(piece))));
    ffmpeg(bench, '-i', piece, '-t', String(seconds), '-c', 'copy', book);
    const peakMb = peakOfAdding(book, '--bitrate', '64');
    yield { work: `${name}, AAC, converted`, peakMb, atMostMb: 500 };
  },
};
