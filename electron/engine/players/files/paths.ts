import { CradleError } from '../../../../shared/errors.ts';
import { baseName, fold, folderOf, freeName, within } from '../../../../shared/names.ts';
import type { Firmware } from './firmware.ts';
import { maxFolderLength, nameOnPlayer } from './naming.ts';
import type { VolumeListing } from './scan.ts';

/** Under the firmwares' 255 bytes, with room for a drive and a `..\`. */
const usualPathBytes = 241;
/** Two slashes, a dot, and a number in brackets that tells a file from its namesakes. */
const punctuationBytes = 11;
export const maxStemBytes = 100;
const minStemBytes = 8;

/** Hands out paths that no file or folder on the volume has, in any letter case. */
export class FreePaths {
  private readonly files: Set<string>;
  /** From the folded path to the one on the volume. */
  private readonly folders: Map<string, string>;
  private readonly lastNumbers = new Map<string, number>();

  constructor(
    listing: VolumeListing,
    private readonly firmware: Firmware,
  ) {
    this.files = new Set(listing.files.map(fold));
    this.folders = new Map(listing.folders.map((path) => [fold(path), path]));
  }

  existingFolder(path: string): string | undefined {
    return this.folders.get(fold(path));
  }

  /** A folder that the firmware or its settings name. It keeps its letters, whatever they are. */
  settingsFolder(path: string): string {
    return namesIn(path).reduce((parent, name) => this.claimFolder(within(parent, name)), '');
  }

  /** The folder that `names` lead to from `start`, spelled as on the volume as far as it is there. */
  folder(start: string, names: string[]): string {
    return names.reduce((parent, text) => {
      const known = text.includes('/') ? undefined : this.existingFolder(within(parent, text));
      const name = (): string => nameOnPlayer(text, this.firmware, maxFolderLength);
      return known ?? this.claimFolder(within(parent, name()));
    }, this.settingsFolder(start));
  }

  /** `path` with its names as they are, if the player can take it and no file has it. */
  exactFile(path: string): string | undefined {
    const { maxDepth, maxPathBytes = usualPathBytes } = this.firmware;
    const names = path.split('/');
    const isOrdinary = names.every((name) => !/^\.*$|[\\<>:]/.test(name));
    const fits = names.length <= maxDepth + 1 && Buffer.byteLength(path) <= maxPathBytes;
    if (!isOrdinary || !fits) return undefined;
    const free = within(this.settingsFolder(folderOf(path)), baseName(path));
    if (this.files.has(fold(free)) || this.folders.has(fold(free))) return undefined;
    this.files.add(fold(free));
    return free;
  }

  file(folder: string, text: string, extension: string): string {
    const { maxDepth, maxPathBytes = usualPathBytes } = this.firmware;
    const used = Buffer.byteLength(folder + extension) + punctuationBytes;
    const room = Math.min(maxStemBytes, maxPathBytes - used);
    if (room < minStemBytes || namesIn(folder).length > maxDepth) {
      throw new CradleError('limit', 'The folder lies too deep for the player.', {
        path: folder,
        remedy: 'Choose a folder with a shorter path.',
      });
    }
    const stem = within(folder, nameOnPlayer(text, this.firmware, room));
    const key = fold(`${stem}.${extension}`);
    // Going on from the last number keeps a thousand files of one name linear.
    for (let number = (this.lastNumbers.get(key) ?? 0) + 1; ; number++) {
      const path = `${stem}${number > 1 ? ` (${number})` : ''}.${extension}`;
      if (this.files.has(fold(path)) || this.folders.has(fold(path))) continue;
      this.files.add(fold(path));
      this.lastNumbers.set(key, number);
      return path;
    }
  }

  private claimFolder(wanted: string): string {
    const free = freeName(wanted, (path) => this.files.has(fold(path)));
    const path = this.existingFolder(free) ?? free;
    this.folders.set(fold(path), path);
    return path;
  }
}

export function namesIn(folder: string): string[] {
  return folder.split('/').filter(Boolean);
}
