import { macos } from './macos.ts';
import { windows } from './windows.ts';

/** How a system's file calls differ from Linux's. `call` is the name in node:fs, without `Sync`. */
export interface Simulation {
  /** Returns the arguments for the real call, or throws what the system would. */
  before(call: string, args: unknown[]): unknown[];
  after(call: string, args: unknown[], result: unknown): unknown;
}

const { before, after } = process.env.CRADLE_SIMULATED === 'win32' ? windows : macos;

type Call = (...args: never[]) => unknown;

export function simulated(call: string, real: Call) {
  return (...given: unknown[]) => {
    const args = before(call, given);
    return after(call, args, Reflect.apply(real, undefined, args));
  };
}

export function simulatedLater(call: string, real: Call) {
  return async (...given: unknown[]) => {
    const args = before(call, given);
    return after(call, args, await Reflect.apply(real, undefined, args));
  };
}
