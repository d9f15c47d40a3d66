import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../electron/engine/testing/scratch.ts';
import { root } from '../../scripts/paths.ts';
import { onZ, runUnderWine, windowsNode } from './wine.ts';

const lockFile = (versions: Record<string, string>) =>
  JSON.stringify({
    packages: Object.fromEntries(
      Object.entries(versions).map(([name, version]) => [`node_modules/${name}`, { version }]),
    ),
  });

/** Runs the script on the Node in node_modules, as npm does, with an npm that only takes notes. */
async function update(wanted: Record<string, string>) {
  const cwd = scratch({
    'install.mjs': readFileSync(join(root, 'scripts/install.js')),
    'package-lock.json': lockFile(wanted),
    'node_modules/.package-lock.json': lockFile({ node: '24.0.0', react: '19.0.0' }),
    'npm.cmd': '@echo %* >asked\r\n',
    asked: '',
  });
  const node = join(cwd, 'node_modules/node.exe');
  copyFileSync(windowsNode, node);
  const ending = await runUnderWine([onZ(node), 'install.mjs'], { cwd });
  return { ...ending, asked: readFileSync(join(cwd, 'asked'), 'utf8') };
}

test('dependencies are updated around the Node that is running', async () => {
  expect(await update({ node: '24.0.0', react: '19.1.0' })).toMatchObject({
    status: 0,
    asked: expect.stringMatching(/^install --no-save /),
  });
});

test('a change of that Node itself is left to the user', async () => {
  expect(await update({ node: '24.1.0', react: '19.0.0' })).toMatchObject({
    status: 1,
    errors: expect.stringContaining('npm ci'),
    asked: '',
  });
});
