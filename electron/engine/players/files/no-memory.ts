import type { Memory } from '../../storage/memory.ts';

/** For a volume that Cradle has never written to. */
export const noMemory: Memory = {
  tracks: [],
  recall: () => undefined,
  lastAt: () => undefined,
  isAheadOfIndex: () => false,
  movedTo: () => undefined,
  driverState: undefined,
};
