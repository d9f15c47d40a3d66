import { CradleError } from '../../../../shared/errors.ts';
import { countOf, formatBytes } from '../../../../shared/units.ts';

/** A limit that all the files of one reading share, since each alone may be within its own. */
export class Allowance {
  /** `excess` completes "Together, the …": "playlists have more than 10 lines". */
  constructor(
    private left: number,
    private readonly excess: string,
  ) {}

  get isUsedUp(): boolean {
    return this.left < 0;
  }

  /** Once it has thrown, it throws at every call, so that the remaining files are refused quickly. */
  spend(amount: number): void {
    this.left -= amount;
    if (this.left >= 0) return;
    throw new CradleError('limit', `Together, the ${this.excess}, so this one was not read.`, {
      remedy: 'Move those that you do not need out of the folder.',
    });
  }
}

const maxBytes = 100_000_000;
const maxLibraryBytes = 600_000_000;
const maxEntries = 500_000;
const maxLibraryEntries = 4_000_000;
const maxMisses = 120_000;

/** What all the playlists of a library, or of a drop, may take together. */
export class PlaylistLimits {
  readonly bytes = new Allowance(maxBytes, `playlists are larger than ${formatBytes(maxBytes)}`);
  readonly entries = new Allowance(
    maxEntries,
    `playlists have more than ${countOf(maxEntries, 'entry', 'entries')}`,
  );
  /** Looking for a file that is not there takes longest. */
  readonly misses = new Allowance(
    maxMisses,
    `playlists name more than ${countOf(maxMisses, 'missing file')}`,
  );
  readonly libraryBytes = new Allowance(
    maxLibraryBytes,
    `iTunes libraries are larger than ${formatBytes(maxLibraryBytes)}`,
  );
  readonly libraryEntries = new Allowance(
    maxLibraryEntries,
    `iTunes libraries have more than ${countOf(maxLibraryEntries, 'entry', 'entries')}`,
  );
}
