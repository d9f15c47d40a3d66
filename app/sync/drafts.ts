import { create } from 'zustand';
import type { PlayerView } from '../../shared/model.ts';
import type { SavedDraft, SyncDraft } from '../../shared/sync-draft.ts';
import { call } from '../bridge.ts';
import { attempt } from '../ui/toasts.ts';
import { draftOf, isSameDraft } from './ticks.ts';

/** The ticks of each player and library, for as long as they differ from the player's last sync. */
export const useDrafts = create<{ drafts: SavedDraft[] }>(() => ({ drafts: [] }));

export function useSavedDraft(view: PlayerView, library: string): SyncDraft | undefined {
  return useDrafts(({ drafts }) => drafts.find(isFor(view, library))?.draft);
}

export function saveDraft(view: PlayerView, draft: SyncDraft): void {
  const others = useDrafts.getState().drafts.filter((saved) => !isFor(view, draft.library)(saved));
  save([...others, { player: view.identity ?? view.path, draft }]);
}

/** Once a sync has stored a draft on its player, the player's choice counts again. */
export function forgetSyncedDraft(view: PlayerView): void {
  const { sync } = view.settings;
  const { drafts } = useDrafts.getState();
  const saved = sync && drafts.find(isFor(view, sync.library));
  if (saved && isSameDraft(saved.draft, draftOf(sync.library, sync))) {
    save(drafts.filter((other) => other !== saved));
  }
}

function isFor({ identity, path }: PlayerView, library: string): (saved: SavedDraft) => boolean {
  return ({ player, draft }) =>
    draft.library === library && (player === identity || player === path);
}

function save(drafts: SavedDraft[]): void {
  useDrafts.setState({ drafts });
  attempt(call('saveSyncDrafts', { drafts }));
}
