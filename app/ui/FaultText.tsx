import type { ReactNode } from 'react';
import type { Fault } from '../../shared/errors.ts';

/** What failed, on which file, and what to do next. */
export function FaultText({ fault }: { fault: Omit<Fault, 'code'> }): ReactNode {
  return (
    <div className="fault-text">
      <p>
        {fault.message} {fault.remedy}
      </p>
      {fault.path && <p className="path">{fault.path}</p>}
    </div>
  );
}
