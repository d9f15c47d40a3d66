import { buildSession } from '../build/session.ts';
import type { SessionDraft } from '../build/draft.ts';
import { decodeBlocks } from '../inspect.ts';

/** An unmasked session, with a way to find its blocks, for a test to damage. */
export function openForDamage(draft: SessionDraft) {
  const bytes = buildSession({ ...draft, masked: false });
  const { blocks } = decodeBlocks(bytes);
  return {
    bytes,
    view: new DataView(bytes.buffer),
    find: (type: number, nth = 0) => blocks.filter((block) => block.type === type).at(nth)!,
  };
}
