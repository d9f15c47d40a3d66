import { create } from 'zustand';
import { toFault, type Fault } from '../../shared/errors.ts';

export type Toast = Pick<Fault, 'message' | 'path' | 'remedy'> & { failed: boolean };

const maxToasts = 10;
const newsMs = 6000;

/** Only the last is shown. Failures wait behind it until they are dismissed; good news does not. */
export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

function show(toast: Toast): void {
  const waits = (other: Toast): boolean =>
    other.failed && (other.message !== toast.message || other.path !== toast.path);
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter(waits), toast].slice(-maxToasts),
  }));
}

export function dismiss(toast: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== toast) }));
}

/** Good news, which goes away by itself. */
export function tell(message: string, path?: string): void {
  const toast = { message, path, failed: false };
  show(toast);
  setTimeout(() => dismiss(toast), newsMs);
}

/** A failure, which stays until it is dismissed. */
export function complain(fault: Fault): void {
  if (fault.code !== 'cancelled') show({ ...fault, failed: true });
}

/** Lets work run on from an event handler, and shows its failure. */
export function attempt(work: Promise<unknown> | undefined): void {
  work?.catch((error: unknown) => complain(toFault(error)));
}
