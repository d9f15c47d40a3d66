import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { delimiter } from 'node:path';

/** Runs a program to its end and returns what it printed. Throws unless it succeeds. */
export function run(program: string, args: string[], options: SpawnSyncOptions = {}): string {
  const result = spawnSync(program, args, { maxBuffer: 2 ** 30, ...options, encoding: 'utf8' });
  if (result.error) throw result.error;
  if (result.status !== 0) {
    const ending = result.signal ?? `status ${result.status}`;
    throw new Error(`${program} ${args.join(' ')} ended with ${ending}\n${result.stderr ?? ''}`);
  }
  return result.stdout ?? '';
}

/** On Windows `npm` is a batch file, which only a shell starts; its script needs none. */
export function npm(args: string[], options: SpawnSyncOptions = {}): string {
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js')
    ? run(process.execPath, [script, ...args], options)
    : run('npm', args, options);
}

export function isInstalled(program: string): boolean {
  return spawnSync(program, ['--version'], { stdio: 'ignore' }).error === undefined;
}

/** The environment without what npm puts on the path, so that `node` is the machine's own. */
export function usersEnvironment(): NodeJS.ProcessEnv {
  const folders = process.env.PATH?.split(delimiter).filter((at) => !at.includes('node_modules'));
  return { ...process.env, PATH: folders?.join(delimiter) };
}
