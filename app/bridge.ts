import { toError } from '../shared/errors.ts';
import type { ArgumentsOf, Bridge, CallName, ResultOf } from '../shared/ipc.ts';

declare global {
  interface Window {
    cradle: Bridge<File>;
  }
}

/** Calls the main process. Throws a CradleError when that fails. */
export async function call<Name extends CallName>(
  name: Name,
  args: ArgumentsOf<Name>,
): Promise<ResultOf<Name>> {
  const reply = await window.cradle.call(name, args);
  if ('fault' in reply) throw toError(reply.fault);
  return reply.value;
}
