import { toError } from '../shared/errors.ts';
import type { ArgumentsOf, Bridge, CallName, Events, ResultOf } from '../shared/ipc.ts';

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

const listeners = new Map<keyof Events, ((event: never) => void)[]>();

/** Lets a store follow an event of the main process for as long as the page lives. */
export function onEvent<Name extends keyof Events>(
  name: Name,
  listener: (event: Events[Name]) => void,
): void {
  listeners.set(name, [...(listeners.get(name) ?? []), listener]);
}

/** Starts handing the main process's events to those who follow them. */
export function listen(): void {
  window.cradle.listen((name, json) => {
    const event = JSON.parse(json) as never;
    for (const listener of listeners.get(name) ?? []) listener(event);
  });
}
