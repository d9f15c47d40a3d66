import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cradleHome } from '../engine/home.ts';
import { replaceHomeFile } from '../engine/storage/new-file.ts';
import { SyncDrafts } from './sync-drafts.ts';

const version1 = `{"version":1,"drafts":[{"player":"5f1c","draft":{"library":"/music",
  "everything":false,"artists":["Shore"],"only":[],"except":["a.mp3"],"fill":"rated","delete":true}}],
  "identities":{"only b.mp3":"8340:1f"}}`;

it('opens version 1 whole', async () => {
  await replaceHomeFile(join(cradleHome(), 'ticks.json'), version1);
  expect({ version: 1, ...new SyncDrafts().values }).toEqual(JSON.parse(version1));
});
