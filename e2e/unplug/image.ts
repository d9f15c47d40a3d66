import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** An image's files as mtools reads them, with no help from the kernel that wrote them. */
export function extract(image: string, folder: string) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const mtools = (command: string, ...args: string[]) =>
    spawnSync(command, ['-i', image, ...args], {
      encoding: 'utf8',
      env: { ...process.env, MTOOLS_SKIP_CHECK: '1' },
    });
  // One by one, since mcopy gives up at the first file whose clusters are broken.
  for (const path of mtools('mdir', '-a', '-/', '-b', '::').stdout.split('\n').filter(Boolean)) {
    if (path.endsWith('/')) mkdirSync(join(folder, path.slice(2)), { recursive: true });
    else mtools('mcopy', path, join(folder, path.slice(2)));
  }
  return {
    paths: readdirSync(folder, { recursive: true }).map(String),
    read: (path: string) =>
      existsSync(join(folder, path)) ? readFileSync(join(folder, path)) : undefined,
  };
}

const flaws = {
  'lost clusters': /unused cluster/,
  'entry ahead of its clusters': /free cluster \(|cluster chain length/,
  'shared clusters': /share clusters/,
  'half a long name': /long file ?name/i,
  'copies of the FAT differ': /FATs differ/,
};

/** What fsck finds beyond the dirty bit and the free count, which any cut leaves. */
export function flawsOf(image: string) {
  const { stdout } = spawnSync('fsck.vfat', ['-n', image], { encoding: 'utf8' });
  return Object.entries(flaws).flatMap(([name, pattern]) => (pattern.test(stdout) ? [name] : []));
}
