import { join } from 'node:path';
import { savedTicksSchema, type SavedTicks } from '../../shared/sync-draft.ts';
import { cradleHome } from '../engine/home.ts';
import { HomeFile } from './home-file.ts';

const version = 1;

/** The ticks of the sync pages that no sync has yet stored on their players. */
export class SyncDrafts extends HomeFile<SavedTicks> {
  constructor() {
    super(join(cradleHome(), 'ticks.json'), savedTicksSchema, version);
  }
}
