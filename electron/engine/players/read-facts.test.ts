import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeAudio } from '../audio/describe.ts';
import { identityOf } from '../audio/identity.ts';
import { leadingTagsOf } from '../audio/sniff.ts';
import { sample } from '../audio/testing/samples.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { readFacts } from './read-facts.ts';

const corpus = process.env.CRADLE_CORPUS;
const folders = [
  join(import.meta.dirname, '../audio/testing/samples'),
  ...(corpus ? [join(corpus, 'audio')] : []),
];
const files = folders.flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /\.(mp3|m4[ab]|ogg|opus|flac|wma)$/.test(name))
    .map((name) => [name, join(folder, name)] as const),
);

it.each(files)('learns from short reads what a full reading says of %s', async (name, path) => {
  const source = bytesSource(readFileSync(path));
  const full = await describeAudio(source, name).catch(() => undefined);
  const facts = await readFacts(source, name);
  if (!full) return expect(facts.tags).toBeUndefined();
  expect(facts.tags).toEqual({ ...full.tags, title: full.untitled ? '' : full.tags.title });
  expect(facts.identity).toBe((await identityOf(source, full.layout)).identity);
  const tolerance = facts.isLengthEstimated ? 0.12 * full.durationMs : 100;
  expect(Math.abs(facts.durationMs - full.durationMs)).toBeLessThanOrEqual(tolerance);
});

it('estimates the length of bare AAC from a small part of it', async () => {
  const tagged = bytesSource(sample('aac.aac'));
  const frames = sample('aac.aac').subarray((await leadingTagsOf(tagged)).end);
  const source = bytesSource(Buffer.concat([sample('aac.aac'), ...Array(2000).fill(frames)]));
  const full = await describeAudio(source, 'name');
  let bytesRead = 0;
  const read = (position: number, into: Uint8Array) => {
    bytesRead += into.length;
    return source.read(position, into);
  };
  const facts = await readFacts({ ...source, read }, 'name');
  expect(facts.tags).toEqual(full.tags);
  expect(facts.durationMs / full.durationMs).toBeCloseTo(1, 1);
  expect(bytesRead / source.size).toBeLessThan(0.03);
});
