// Installs the dependencies unless they match the lock file. It is plain JavaScript because it
// first runs on the machine's own Node: the one that runs the scripts is among those dependencies.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { cwd, env, execPath, exit, platform, stderr } from 'node:process';

const packagesIn = (path) =>
  existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};

const installed = packagesIn('node_modules/.package-lock.json');
const stale = Object.entries(packagesIn('package-lock.json'))
  .filter(
    ([path, { version, optional }]) => path && !optional && installed[path]?.version !== version,
  )
  .map(([path]) => path);

// `npm ci` begins by emptying node_modules, and Windows cannot delete a program that is running.
const isNodeInTheWay =
  platform === 'win32' && execPath.toLowerCase().startsWith(resolve('node_modules').toLowerCase());

// npm hands its own options down, as when it installs Cradle globally from a git URL. These are
// not meant for the checkout, whose package.json says which install scripts may run.
const handedDown = /^npm_config_(global|location|prefix|install_links|allow_scripts|dry_run)$/i;
const variables = Object.entries(env).filter(([name]) => !handedDown.test(name));

// `npm ci` ends by running the `prepare` script, which comes back here.
if (stale.length > 0 && !env.CRADLE_INSTALLING) {
  if (isNodeInTheWay && stale.includes('node_modules/node')) {
    stderr.write('The Node that runs the scripts is out of date. Run `npm ci`, and try again.\n');
    exit(1);
  }
  const command = isNodeInTheWay ? 'install --no-save' : 'ci';
  stderr.write('Installing the dependencies, which takes a minute…\n');
  execSync(`npm ${command} --include=dev --no-audit --no-fund --loglevel=error`, {
    stdio: ['ignore', 2, 2],
    env: { ...Object.fromEntries(variables), CRADLE_INSTALLING: '1' },
  });
}

// Installing globally from a git URL, npm links its temporary clone to where the package belongs,
// unpacks through that link, and deletes the clone. A real folder there keeps the package.
if (env.npm_config_global === 'true' && basename(cwd()).startsWith('git-clone')) {
  const lib = platform === 'win32' ? '' : 'lib';
  const place = join(env.npm_config_global_prefix ?? '', lib, 'node_modules', 'cradle');
  if (existsSync(place) && realpathSync(place) === realpathSync('.')) {
    unlinkSync(place);
    mkdirSync(place);
  }
}
