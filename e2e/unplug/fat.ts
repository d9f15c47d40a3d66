import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { dist } from '../../scripts/paths.ts';

export const mount = '/media/player';
export const unplugged = 99;

/** Runs a shell script, in which `cradle` is the command, with `image` mounted. */
export type OnFat = (image: string, script: string, cutAtKiB?: number) => ReturnType<typeof spawn>;

const spawn = (program: string, args: string[], env: NodeJS.ProcessEnv) =>
  spawnSync(program, args, { encoding: 'utf8', env });

export function onFatWith(runner: string, library: string): OnFat {
  const env = {
    ...process.env,
    NODE: process.env.CRADLE_NODE ?? process.execPath,
    CRADLE: join(process.env.CRADLE_DIST ?? dist, 'cradle.cjs'),
    LIBRARY: library,
  };
  const prelude = 'cradle() { "$NODE" "$CRADLE" "$@"; };';
  return (image, script, cutAtKiB) => {
    const cut = cutAtKiB ? ['--unplug-at', String(cutAtKiB)] : [];
    return spawn(runner, [...cut, image, 'bash', '-c', prelude + script], env);
  };
}
