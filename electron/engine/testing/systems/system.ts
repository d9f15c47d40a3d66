import { macos } from './macos.ts';
import { windows } from './windows.ts';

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
