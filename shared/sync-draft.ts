import * as v from 'valibot';
import { syncChoiceSchema } from './choice.ts';

/** What is ticked on a sync page. Unlike a `SyncChoice`, it keeps its ticks under `everything`. */
const syncDraftSchema = v.object({ ...syncChoiceSchema.entries, everything: v.boolean() });

/** `player` is the player's identity, or its path until it has one. */
const savedDraftSchema = v.object({ player: v.string(), draft: syncDraftSchema });

/** What the window stores of its sync pages. */
export const savedTicksSchema = v.object({
  drafts: v.optional(v.array(savedDraftSchema), []),
  /** The sound of each track and album that was ticked lately, to find it again if it moves. */
  identities: v.optional(v.record(v.string(), v.string()), {}),
});

export type SyncDraft = v.InferOutput<typeof syncDraftSchema>;
export type SavedDraft = v.InferOutput<typeof savedDraftSchema>;
export type SavedTicks = v.InferOutput<typeof savedTicksSchema>;
