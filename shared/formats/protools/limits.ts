import { CradleError } from '../../errors.ts';

export const maxSessionBytes = 256_000_000;
export const maxNesting = 32;
/** Bytes that look like the start of a block and are not the one sought. */
export const maxFalseStarts = 20_000_000;
/** Separate stretches of damage. */
export const maxHoles = 10_000;
/** In records: what takes far more time or memory than one. */
export const costs = { fault: 10, track: 20 };

/** Counts something that reading a session takes on, and refuses the session past a limit. */
export class CountLimit {
  private left: number;

  constructor(
    private readonly limit: number,
    private readonly noun: string,
  ) {
    this.left = limit;
  }

  spend(amount: number): void {
    if ((this.left -= amount) >= 0) return;
    const most = `${this.limit.toLocaleString('en')} ${this.noun}`;
    throw new CradleError('limit', `It holds more than ${most}, the most that Cradle reads.`);
  }
}

/** For one reading of a session. */
export class ReadLimits {
  /** Blocks, and entries of the lists inside them. */
  readonly records = new CountLimit(1_000_000, 'records');
  // One clip can be placed many times over, so these two can outgrow the file itself.
  readonly events = new CountLimit(1_000_000, 'placed clips and notes');
  readonly text = new CountLimit(32_000_000, 'characters of names');
}
