import { CradleError } from '../../errors.ts';
import { countOf } from '../../units.ts';

export const maxSessionBytes = 256_000_000;
export const maxNesting = 32;

const allowances = {
  /** Blocks, and entries of the lists inside them. */
  records: { limit: 2_000_000, noun: 'record' },
  // One clip can be placed many times over, so these two can outgrow the file itself.
  events: { limit: 1_000_000, noun: 'placed clip or note', plural: 'placed clips and notes' },
  text: { limit: 64_000_000, noun: 'character of names', plural: 'characters of names' },
} satisfies Record<string, { limit: number; noun: string; plural?: string }>;

/** Counts what one reading of a session takes on, and refuses the session past a limit. */
export class Budget {
  private readonly spent = { records: 0, events: 0, text: 0 };

  spend(kind: keyof typeof allowances, amount: number): void {
    this.spent[kind] += amount;
    if (this.spent[kind] <= allowances[kind].limit) return;
    const { limit, noun, plural } = { plural: undefined, ...allowances[kind] };
    const most = countOf(limit, noun, plural);
    throw new CradleError('limit', `It holds more than ${most}, the most that Cradle reads.`);
  }
}
