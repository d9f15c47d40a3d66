// Which audio files a cue sheet is about. Its FILE lines seldom say so exactly: the image has
// usually been compressed, and often renamed or moved, since the sheet was written.

import { posix } from 'node:path';
import { groupBy } from '../../../../shared/lists.ts';
import { baseName, fold, folderOf, stemOf } from '../../../../shared/names.ts';

/** Audio files by their place. All paths have `/`. */
export class AudioIndex<File> {
  private readonly byFolder: Map<string, [string, File][]>;
  private readonly byStem = new Map<string, Map<string, [string, File][]>>();

  constructor(files: [path: string, file: File][]) {
    this.byFolder = groupBy(files, ([path]) => fold(folderOf(path)));
  }

  beside(sheet: string): File[] {
    return (this.byFolder.get(fold(folderOf(sheet))) ?? []).map(([, file]) => file);
  }

  /** The files that a FILE line names, whatever their extension: an image may be there twice. */
  named(written: string, sheet: string): File[] {
    const path = posix.join(folderOf(sheet), written.replaceAll('\\', '/'));
    const [name, stem] = [baseName(path), stemOf(path)];
    for (const folder of [folderOf(path), folderOf(sheet)]) {
      // `name` finds both "a.wav.flac" and a line without an extension.
      const found = this.withStem(folder, stem) ?? this.withStem(folder, name);
      if (found) return found;
    }
    return [];
  }

  /** The files that `a.cue` or `a.flac.cue` is named after. */
  namesakesOf(sheet: string): File[] {
    const [folder, stem] = [folderOf(sheet), stemOf(sheet)];
    return this.withStem(folder, stem) ?? this.withStem(folder, stemOf(stem)) ?? [];
  }

  private withStem(folder: string, stem: string): File[] | undefined {
    const key = fold(folder);
    const stems =
      this.byStem.get(key) ?? groupBy(this.byFolder.get(key) ?? [], ([path]) => fold(stemOf(path)));
    this.byStem.set(key, stems);
    return stems.get(fold(stem))?.map(([, file]) => file);
  }
}

/**
 * Whether `names`, which are in natural order, count up as "Side 1" and "Side 2" do, or "a" and "b".
 * Only then does their order say which is which.
 */
export function countUp(names: string[]): boolean {
  const stems = names.map((name) => fold(stemOf(name)));
  const shared = stems
    .reduce((start, stem) => {
      while (!stem.startsWith(start)) start = start.slice(0, -1);
      return start;
    }, stems[0] ?? '')
    .replace(/\d+$/, '');
  return stems.every((stem, place) => {
    const [, number, letter] = /^(?:(\d+)|([a-z])(?!\p{L}))/u.exec(stem.slice(shared.length)) ?? [];
    return (letter ? parseInt(letter, 36) - 9 : Number(number)) === place + 1;
  });
}
