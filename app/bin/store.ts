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

/** Reads the bin now, after each job, and when the command may have been at work meanwhile. */
export function followBin(): void {
  readBin();
  onEvent('result', ({ kind }) => kind !== 'edit' && readBin());
  window.addEventListener('focus', readBin);
}
