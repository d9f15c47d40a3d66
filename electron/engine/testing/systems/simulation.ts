/** How a system's file calls differ from Linux's. `call` is the name in node:fs, without `Sync`. */
export interface Simulation {
  /** Returns the arguments for the real call, or throws what the system would. */
  before(call: string, args: unknown[]): unknown[];
  after(call: string, args: unknown[], result: unknown): unknown;
}
