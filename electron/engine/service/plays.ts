import type { Fault } from '../../../shared/errors.ts';
import type { KeptPlay, SavedPlays } from '../../../shared/plays.ts';
import { loadHistory } from '../plays/history.ts';
import { saveScrobblerLog } from '../plays/scrobble.ts';

export const playsService = {
  async readHistory(): Promise<{ plays: KeptPlay[]; faults: Fault[] }> {
    const { plays, faults } = await loadHistory();
    return { plays: plays.filter(({ listened }) => listened).reverse(), faults };
  },

  async saveHistory(path: string): Promise<SavedPlays> {
    return saveScrobblerLog((await loadHistory()).plays, path);
  },
};
