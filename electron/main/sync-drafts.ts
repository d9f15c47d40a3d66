import { join } from 'node:path';
import * as v from 'valibot';
import { savedDraftSchema } from '../../shared/sync-draft.ts';
import { cradleHome } from '../engine/home.ts';
import { HomeFile } from './home-file.ts';

const version = 1;
const schema = v.object({ drafts: v.optional(v.array(savedDraftSchema), []) });

/** The ticks of the sync pages that no sync has yet stored on their players. */
export class SyncDrafts extends HomeFile<v.InferOutput<typeof schema>> {
  constructor() {
    super(join(cradleHome(), 'ticks.json'), schema, version);
  }
}
