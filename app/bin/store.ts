import { create } from 'zustand';
import { toFault, type Fault } from '../../shared/errors.ts';
import type { ResultOf } from '../../shared/ipc.ts';
import { call, onEvent } from '../bridge.ts';

/** Both are absent until the bin has been read. */
export const useBin = create<{ bin?: ResultOf<'listBin'>; fault?: Fault }>(() => ({}));

export function readBin(): void {
  call('listBin', {}).then(
    (bin) => useBin.setState({ bin, fault: undefined }),
    (error: unknown) => useBin.setState({ bin: undefined, fault: toFault(error) }),
  );
}

/** Reads the bin now, and after each job that has put something in or taken something out. */
export function followBin(): void {
  readBin();
  onEvent('result', ({ kind, outcome: { status, changes } }) => {
    const mayHaveBinned = status !== 'done' || changes.some(({ toBin }) => toBin);
    if (mayHaveBinned || kind === 'restore-tracks') readBin();
  });
}
