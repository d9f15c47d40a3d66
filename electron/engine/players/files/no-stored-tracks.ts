import type { StoredTracks } from '../../storage/stored-tracks.ts';

/** For a volume that Cradle has never written to. */
export const noStoredTracks: StoredTracks = {
  tracks: [],
  recall: () => undefined,
  lastAt: () => undefined,
  isAheadOfIndex: () => false,
  movedTo: () => undefined,
  driverState: undefined,
};
