import { CradleError } from '../../../../shared/errors.ts';
import { fold, within } from '../../../../shared/names.ts';
import type { Firmware } from './firmware.ts';
import { maxFolderLength, nameOnPlayer } from './naming.ts';
import type { Contents } from './scan.ts';

/** Under the firmwares' 255 bytes, with room for a drive, a `..\` and a number in brackets. */
const maxPathBytes = 232;
export const maxStemBytes = 100;
const minStemBytes = 8;

/** Hands out paths that no file or folder on the volume has, in any letter case. */
export class FreePaths {
  private readonly files: Set<string>;
  /** From the folded path to the one on the volume. */
  private readonly folders: Map<string, string>;
  private readonly lastNumbers = new Map<string, number>();

  constructor(
    contents: Contents,
    private readonly firmware: Firmware,
  ) {
    this.files = new Set(contents.files.map(fold));
    this.folders = new Map(contents.folders.map((path) => [fold(path), path]));
  }

  existingFolder(path: string): string | undefined {
    return this.folders.get(fold(path));
  }

  /** The folder that `names` lead to from the root, spelled as on the volume as far as it is there. */
  folder(names: string[]): string {
    return names.reduce((parent, text) => {
      const known = text.includes('/') ? undefined : this.existingFolder(within(parent, text));
      if (known) return known;
      const wanted = within(parent, nameOnPlayer(text, this.firmware, maxFolderLength));
      let path = wanted;
      for (let number = 2; this.files.has(fold(path)); number++) path = `${wanted} (${number})`;
      path = this.existingFolder(path) ?? path;
      this.folders.set(fold(path), path);
      return path;
    }, '');
  }

  file(folder: string, text: string, extension: string): string {
    const room = Math.min(maxStemBytes, maxPathBytes - Buffer.byteLength(folder + extension) - 2);
    if (room < minStemBytes || folder.split('/').length > this.firmware.maxDepth) {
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
}
