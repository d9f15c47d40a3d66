import { Clock } from '../clock.ts';
import type { Session, SessionPart } from '../session.ts';
import type { Change, ChangeKind } from './changes.ts';
import type { Side } from './pairing.ts';

type About = Omit<Change, 'kind' | 'text'>;

export const isSame = (one: unknown, other: unknown): boolean =>
  JSON.stringify(one) === JSON.stringify(other);

/** Two versions, and the changes found so far. What damage may have taken is never called an edit. */
export class Comparison {
  readonly changes: Change[] = [];
  private readonly clocks: { before: Clock; after: Clock };

  constructor(
    readonly before: Session,
    readonly after: Session,
  ) {
    this.clocks = { before: new Clock(before), after: new Clock(after) };
  }

  add(kind: ChangeKind, text: string, about: About = {}): void {
    this.changes.push({ kind, ...about, text });
  }

  /** For what only one side has. `isSure` says that the other would show it if it were there. */
  addOnlyIn(
    side: Side,
    noun: 'track' | 'clip' | 'marker' | 'plug-in' | 'audio file',
    subject: string,
    isSure: boolean,
    about: About = {},
  ): void {
    const verb = side === 'before' ? 'removed' : 'added';
    if (isSure) this.add(`${noun} ${verb}`, `${subject} was ${verb}.`, about);
    else this.add('lost', `${subject} is not in what can be read of the damaged version.`, about);
  }

  /** For a value that differs, though perhaps not in the words that show it. */
  addChanged(kind: ChangeKind, subject: string, [from, to]: string[], about: About = {}): void {
    this.add(kind, `${subject} changed${from === to ? '' : ` from ${from} to ${to}`}.`, about);
  }

  /** Whether one version has all of these parts. */
  has(side: Side, ...parts: SessionPart[]): boolean {
    return !parts.some((part) => this[side].lost?.includes(part));
  }

  bothHave(...parts: SessionPart[]): boolean {
    return this.has('before', ...parts) && this.has('after', ...parts);
  }

  time(side: Side, sample: number): string {
    return this.clocks[side].position(sample, 'time');
  }
}

export const otherSide = { before: 'after', after: 'before' } as const;
