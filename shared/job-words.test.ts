import { expect, it } from 'vitest';
import { headlineOf } from './job-words.ts';

it('says that a sync was done, although it skipped a line and moved no track', () => {
  const skipped = [{ code: 'not-found' as const, message: 'A playlist names a missing file.' }];
  const outcome = { status: 'done' as const, changes: [], present: [], notices: [], skipped };
  expect(headlineOf({ id: '', kind: 'sync', outcome })).toBe('Synced, 1 skipped');
});
