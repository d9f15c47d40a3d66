import { create } from 'zustand';
import type { PlayerView } from '../../shared/model.ts';
import type { MusicLibrary } from '../../shared/music-library.ts';
import type { SavedDraft, SavedTicks, SyncDraft } from '../../shared/sync-draft.ts';
import { call } from '../bridge.ts';
import { attempt } from '../ui/toasts.ts';
import { identitiesOf } from './moved-ticks.ts';
import { draftOf, isSameDraft } from './ticks.ts';

const maxIdentities = 2000;

/** The ticks of each player and library, for as long as they differ from the player's last sync. */
export const useDrafts = create<SavedTicks>(() => ({ drafts: [], identities: {} }));

export function useSavedDraft(view: PlayerView, library: string): SyncDraft | undefined {
  return useDrafts(({ drafts }) => drafts.find(isFor(view, library))?.draft);
}

export function saveDraft(view: PlayerView, library: MusicLibrary, draft: SyncDraft): void {
  const { drafts, identities } = useDrafts.getState();
  const others = drafts.filter((saved) => !isFor(view, draft.library)(saved));
  const known = [...Object.entries(identities), ...identitiesOf(library, draft)];
  save({
    drafts: [...others, { player: view.identity ?? view.path, draft }],
    identities: Object.fromEntries(known.slice(-maxIdentities)),
  });
}

/** Once a sync has stored a draft on its player, the player's choice counts again. */
export function forgetSyncedDraft(view: PlayerView): void {
  const { sync } = view.settings;
  const { drafts } = useDrafts.getState();
  const saved = sync && drafts.find(isFor(view, sync.library));
  if (saved && isSameDraft(saved.draft, draftOf(sync.library, sync))) {
    save({ drafts: drafts.filter((other) => other !== saved) });
  }
}

function isFor({ identity, path }: PlayerView, library: string): (saved: SavedDraft) => boolean {
  return ({ player, draft }) =>
    draft.library === library && (player === identity || player === path);
}

function save(change: Partial<SavedTicks>): void {
  useDrafts.setState(change);
  attempt(call('saveTicks', { ticks: useDrafts.getState() }));
}
