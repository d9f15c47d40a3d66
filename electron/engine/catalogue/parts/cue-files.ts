// Which audio files a cue sheet is about. Its FILE lines seldom say so exactly: the image has
// usually been compressed, and often renamed or moved, since the sheet was written.

import { posix, sep } from 'node:path';
import type { CueSheet } from '../../../../shared/formats/cue/decode.ts';
import { groupBy } from '../../../../shared/lists.ts';
import {
  baseName,
  extensionOf,
  fold,
  folderOf,
  naturalOrder,
  stemOf,
} from '../../../../shared/names.ts';
import { imageExtensions } from '../../audio/extensions.ts';
import { pathOf, type FileLocation } from '../../audio/location.ts';
import { marksByFile, type Marks } from './marks.ts';

export interface SheetFile extends CueSheet {
  /** As the user knows it. */
  path: string;
  /** The same with `/`, as an `AudioIndex` takes it. */
  place: string;
  /** The sheet read as Windows-1252, where its code page had to be guessed. */
  western?: CueSheet;
}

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

export function indexOf<File extends FileLocation>(audio: File[]): AudioIndex<File> {
  return new AudioIndex(audio.map((file) => [placeOf(file), file]));
}

export function placeOf(location: FileLocation): string {
  return pathOf(location).replaceAll(sep, '/');
}

export function isImageName(name: string): boolean {
  return imageExtensions.has(extensionOf(name));
}

/** One FILE of a sheet, and the files that it means. */
export interface Match<File> {
  sheet: SheetFile;
  written: string;
  marks(): Marks;
  files: File[];
  /** If the marks do not fit the file, the sheet is at fault. */
  isSure?: boolean;
}

/** `sheets` lie in one folder. */
export function matchFiles<File extends FileLocation>(
  sheets: SheetFile[],
  index: AudioIndex<File>,
): Match<File>[] {
  const beside = index.beside(sheets[0]?.place ?? '').filter((file) => !isImage(file));
  const matches = sheets.flatMap((sheet) => {
    const byFile = marksByFile(sheet, sheet.western);
    return [...byFile].map(([written, marks]): Match<File> => {
      let files = usable(index.named(written, sheet.place), sheet, written);
      if (files.length === 0 && byFile.size === 1) {
        files = usable(index.namesakesOf(sheet.place), sheet, written);
      }
      // Where the tracks have been split, one of them may bear the name of the image that is gone.
      const mayBeSplit = beside.length >= sheet.tracks.length && !files.some(isImage);
      return { sheet, written, marks, files, isSure: files.length === 1 && !mayBeSplit };
    });
  });
  if (matches.every(({ files }) => files.length === 0)) matchRenamed(matches, beside);
  return matches;
}

/** A raw image counts only for a sheet that calls it so, and only if it is not there as audio too. */
function usable<File extends FileLocation>(
  files: File[],
  sheet: SheetFile,
  written: string,
): File[] {
  const audio = files.filter((file) => !isImage(file));
  const isRaw = sheet.tracks.some((track) => track.file === written && track.isRaw);
  return audio.length > 0 || !isRaw ? audio : files.slice(0, 1);
}

/** Gives the sheets of a folder its audio files, if there are just as many as they name. */
function matchRenamed<File extends FileLocation>(matches: Match<File>[], beside: File[]): void {
  const inOrder = matches.toSorted((a, b) => naturalOrder(a.sheet.path, b.sheet.path));
  const named = [...groupBy(inOrder, ({ written }) => written).values()];
  if (named.length !== beside.length) return;
  const files = beside.toSorted((a, b) => naturalOrder(pathOf(a), pathOf(b)));
  const sheets = new Set(named.map(([first]) => first?.sheet.place ?? ''));
  const hasOrder = (names: string[]): boolean => names.length === 1 || countUp(names);
  if (!hasOrder(files.map(placeOf)) || !hasOrder([...sheets])) return;
  named.forEach((same, place) =>
    same.forEach((match) => (match.files = files.slice(place, place + 1))),
  );
}

export function isImage(file: FileLocation): boolean {
  return isImageName(placeOf(file));
}

/**
 * Whether `names`, which are in natural order, count up as "Side 1" and "Side 2" do, or "a" and "b".
 * Only then does their order say which is which.
 */
function countUp(names: string[]): boolean {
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
