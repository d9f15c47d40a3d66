import { CircleAlert, CircleCheck, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { FaultText } from './FaultText.tsx';
import { IconButton } from './IconButton.tsx';
import { dismiss, useToasts } from './toasts.ts';
import './toasts.css';

export function LatestToast(): ReactNode {
  const toasts = useToasts((state) => state.toasts);
  const toast = toasts.at(-1);
  return (
    <section className="toasts" aria-label="Messages" aria-live="polite">
      {toast && (
        <div
          key={`${toast.message} ${toast.path}`}
          className="toast"
          role={toast.failed ? 'alert' : undefined}
        >
          {toast.failed ? <CircleAlert className="bad" /> : <CircleCheck className="good" />}
          <FaultText fault={toast} />
          {toasts.length > 1 && <span className="count">{toasts.length - 1} more</span>}
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(toast)} />
        </div>
      )}
    </section>
  );
}
