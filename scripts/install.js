// Installs the dependencies unless they match the lock file. It is plain JavaScript because it
// runs on the machine's own Node: the one that runs the other scripts is among those dependencies.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { env, stderr } from 'node:process';

const packagesIn = (path) =>
  existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};

const installed = packagesIn('node_modules/.package-lock.json');
const isStale = Object.entries(packagesIn('package-lock.json')).some(
  ([path, { version, optional }]) => path && !optional && installed[path]?.version !== version,
);

// `npm ci` ends by running the `prepare` script, which comes back here.
if (isStale && !env.CRADLE_INSTALLING) {
  stderr.write('Installing the dependencies, which takes a minute…\n');
  // When npm installs from a git URL, it hands its own `--global` and `--prefix` down.
  execSync('npm ci --include=dev --global=false --prefix=. --no-audit --no-fund --loglevel=error', {
    stdio: ['ignore', 2, 2],
    env: { ...env, CRADLE_INSTALLING: '1' },
  });
}
