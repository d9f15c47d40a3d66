import { create } from 'zustand';
import type { Change } from '../../../shared/formats/protools/compare/changes.ts';

/** The differences that the timeline of the version `after` marks. */
export interface Marks {
  before: string;
  after: string;
  changes: Change[];
  /** The one to bring into view. */
  first?: Change;
}

export const useMarks = create<{ marks?: Marks }>(() => ({}));

export function clearMarks(): void {
  useMarks.setState({ marks: undefined });
}
