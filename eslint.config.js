import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const tests = ['**/*.test.{ts,tsx}', '**/testing/**', 'e2e/**'];

const node = { regex: '^node:', message: 'Only electron/ runs on Node.' };
const electron = { regex: '^electron$', message: 'Only main/ and the preload import Electron.' };
const folders = (...names) => ({
  regex: `^(\\.\\./)+(${names.join('|')})/`,
  message: 'Imports point one way: see docs/architecture.md.',
});
const drivers = {
  regex: '/players/(?!pair/)[^/]+/',
  message: 'Reach a driver through the Player interface.',
};

const stages = ['catalogue', 'match', 'choose', 'plan', 'run'];
const otherStages = (stage) => ({
  regex: `^(\\.\\./)+((${stages.filter((other) => other !== stage).join('|')})/|job\\.ts$)`,
  message: 'No stage imports another: they share engine/types/, and engine/job.ts calls them.',
});
const pure = { regex: '^node:(fs|child_process|worker_threads)', message: 'This stage is pure.' };
const engine = [electron, drivers, folders('app', 'main', 'cli', 'volumes')];

const layer = (files, patterns) => ({
  files: [files],
  ignores: tests,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist', 'release', 'test-results'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{app,electron,shared,scripts}/**/*.{ts,tsx}'],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  { files: tests, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  { files: ['app/**'], extends: [reactHooks.configs.flat.recommended] },
  layer('shared/**/*.ts', [node, electron, folders('app', 'electron')]),
  layer('app/**/*.{ts,tsx}', [node, electron, folders('electron')]),
  layer('electron/main/**/*.ts', [drivers, folders('app', 'cli')]),
  layer('electron/cli/**/*.ts', [electron, drivers, folders('app', 'main')]),
  layer('electron/volumes/**/*.ts', [electron, drivers, folders('app', 'main', 'cli')]),
  layer('electron/engine/**/*.ts', engine),
  ...stages.map((stage) =>
    layer(`electron/engine/${stage}/**/*.ts`, [
      ...engine,
      otherStages(stage),
      ...(stage === 'choose' || stage === 'plan' ? [pure] : []),
    ]),
  ),
  layer('electron/engine/match/{rules,questions,decide,repeats,meeting,references}.ts', [
    ...engine,
    otherStages('match'),
    pure,
  ]),
);
