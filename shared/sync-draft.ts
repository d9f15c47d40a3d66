import * as v from 'valibot';
import { syncChoiceSchema } from './requests.ts';

/** What is ticked on a sync page. Unlike a `SyncChoice`, it keeps its ticks under `everything`. */
export const syncDraftSchema = v.object({ ...syncChoiceSchema.entries, everything: v.boolean() });

/** `player` is the player's identity, or its path until it has one. */
export const savedDraftSchema = v.object({ player: v.string(), draft: syncDraftSchema });

export type SyncDraft = v.InferOutput<typeof syncDraftSchema>;
export type SavedDraft = v.InferOutput<typeof savedDraftSchema>;
