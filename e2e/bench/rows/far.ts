import assert from 'node:assert/strict';
import { realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { command } from '../../../scripts/paths.ts';
import type { Row } from '../bench.ts';
import { mp3Library } from '../music.ts';
import { releaseCommit, releasedCommand } from '../release.ts';

const delayMs = 5;

/**
 * Stands between Node and the C library. Each look-up, listing, open and read below SHARE sleeps in
 * the thread that asked, as it would while a server answers.
 */
const latency = `
  #define _GNU_SOURCE
  #include <dlfcn.h>
  #include <stdio.h>
  #include <string.h>
  #include <sys/syscall.h>
  #include <unistd.h>

  typedef long (*Call)(long, long, long, long, long, long, long);

  static void wait_for_path(long path) {
    if (path && strncmp((char *)path, SHARE, sizeof SHARE - 1) == 0) usleep(${delayMs * 1000});
  }

  static void wait_for_file(int file) {
    char link[32], path[sizeof SHARE] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    if (readlink(link, path, sizeof path - 1) > 0) wait_for_path((long)path);
  }

  #define DELAY(name, wait) \\
    long delayed_##name(long, long, long, long, long, long, long) __asm__(#name); \\
    long delayed_##name(long a, long b, long c, long d, long e, long f, long g) { \\
      static Call next; \\
      if (!next) next = (Call)dlsym(RTLD_NEXT, #name); \\
      wait; \\
      return next(a, b, c, d, e, f, g); \\
    }

  DELAY(syscall, if (a == SYS_statx) wait_for_path(c))
  DELAY(open64, wait_for_path(a))
  DELAY(opendir, wait_for_path(a))
  DELAY(scandir64, wait_for_path(a))
  DELAY(read, wait_for_file(a))
  DELAY(pread64, wait_for_file(a))
`;

export const far: Row = {
  needs: ['cc', 'git'],
  *measure(bench) {
    const count = bench.scaled(1000, 50);
    const library = realpathSync(mp3Library(bench, count, 76_000).folder);
    const [source, shim] = ['latency.c', 'latency.so'].map((name) =>
      join(bench.folder(), name),
    ) as [string, string];
    writeFileSync(source, latency);
    bench.run(
      'cc',
      '-shared',
      '-fPIC',
      `-DSHARE=${JSON.stringify(library)}`,
      '-o',
      shim,
      source,
      '-ldl',
    );
    const release = releasedCommand(bench);

    const trial = (cradle: string, isLater: boolean) => (folder: string) => {
      const player = join(folder, 'player');
      const run = (variables: string[], ...args: string[]) =>
        bench.run(
          'env',
          `CRADLE_HOME=${join(folder, 'home')}`,
          ...variables,
          'node',
          cradle,
          ...args,
        );
      run([], 'init', player, '--model', 'clip-plus');
      if (isLater) run([], 'sync', player, library);
      // Calls through io_uring would pass the C library by.
      const farAway = [`LD_PRELOAD=${shim}`, 'UV_USE_IO_URING=0'];
      return bench.time(() => {
        const output = run(farAway, 'sync', player, library, ...(isLater ? [] : ['--dry-run']));
        assert.equal(output.startsWith('Nothing to do'), isLater);
      });
    };
    for (const [work, isLater, atMost] of [
      ['First plan', false, 0.4],
      ['Each later sync', true, 0.25],
    ] as const) {
      yield {
        work: `${work} of ${count} tracks that are ${delayMs} ms away`,
        baseline: `commit ${releaseCommit}`,
        atMost,
        ...bench.compare(trial(command, isLater), trial(release, isLater)),
      };
    }
  },
};
