import { useState } from 'react';
import { toFault, type Fault } from '../../shared/errors.ts';

/** For a dialog that stays open while its work runs, and shows the failure itself. */
export function useWork(): { working: boolean; fault?: Fault; start(work: Promise<void>): void } {
  const [state, setState] = useState<{ working: boolean; fault?: Fault }>({ working: false });
  return {
    ...state,
    start(work) {
      setState({ working: true });
      work.then(
        () => setState({ working: false }),
        (error: unknown) => setState({ working: false, fault: toFault(error) }),
      );
    },
  };
}
