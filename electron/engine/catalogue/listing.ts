import { createHash } from 'node:crypto';
import { realpathSync, type Stats } from 'node:fs';
import { sep } from 'node:path';
import { toFault, type Fault } from '../../../shared/errors.ts';
import { pathOf, type FileLocation } from '../audio/location.ts';
import { realPathOnDisk, statOnDisk } from '../storage/disk-names.ts';
import { stampOf } from '../storage/stamp.ts';
import type { Link } from '../types/catalogue.ts';
import type { FileKind } from './file-kinds.ts';
import type { FileTimes } from './folder-reader.ts';

export interface FoundFile {
  /** The way to it, with `/`: from the library's folder, or else absolute. */
  id: string;
  /** Passes through no link. */
  location: FileLocation;
  /** The id of the folder that was given, in which it was found. Absent for a file given singly. */
  top?: string;
  /** Only a playlist brought it. */
  isOutside?: boolean;
  stamp: string;
  modifiedAt: number;
  /** The system's change time, which a tagger cannot set back. */
  changedAt: number;
}

/** The files that a reading has come upon, each once. None has been opened. */
export class Listing {
  // These three are by `pathOf` their location.
  readonly audio = new Map<string, FoundFile>();
  readonly playlists = new Map<string, FoundFile>();
  readonly cueSheets = new Map<string, FoundFile>();
  /** By the id of their folder. */
  readonly covers = new Map<string, string>();
  /** The stamps of covers and lyrics, by their paths. */
  readonly companions = new Map<string, string>();
  /** The paths of the folders that were given, by their ids. */
  readonly tops = new Map<string, string>();
  readonly links: Link[] = [];
  readonly skipped: Fault[] = [];
  /** The paths of what may be music and is left alone. */
  readonly hidden: string[] = [];
  readonly unknown: string[] = [];
  private names?: string;

  add(file: FoundFile, kind: FileKind): void {
    const key = pathOf(file.location);
    const files = this.filesOf(kind);
    if (files && !files.has(key)) files.set(key, file);
    if (kind === 'unknown') this.unknown.push(key);
  }

  /**
   * Changes when one of `files` does, or when any name comes or goes: all that a playlist's or a
   * cue sheet's meaning depends on. The walk must have ended.
   */
  versionOf(files: FoundFile[]): string {
    const { audio, cueSheets, hidden, unknown, links } = this;
    this.names ??= digestOf([
      ...audio.keys(),
      ...cueSheets.keys(),
      ...hidden,
      ...unknown,
      JSON.stringify(links),
    ]);
    return digestOf([
      this.names,
      ...files.map(({ id, stamp, changedAt }) => `${id}:${stamp}:${changedAt}`),
    ]);
  }

  private filesOf(kind: FileKind): Map<string, FoundFile> | undefined {
    if (kind === 'audio') return this.audio;
    if (kind === 'playlist') return this.playlists;
    return kind === 'cue-sheet' ? this.cueSheets : undefined;
  }

  skip(error: unknown, path: string): void {
    this.skipped.push({ ...toFault(error), path });
  }
}

function digestOf(texts: string[]): string {
  return createHash('sha256').update(texts.join('\0')).digest('base64url').slice(0, 16);
}

export function foundFile(
  id: string,
  path: string,
  top?: string,
  stats: FileTimes = statOnDisk(path),
): FoundFile {
  const [modifiedAt, changedAt] = [Math.floor(stats.mtimeMs), Math.floor(stats.ctimeMs)];
  return { id, location: { path }, top, stamp: stampOf(stats as Stats), modifiedAt, changedAt };
}

/** The id of a file or folder that lies in no library. */
export function absoluteId(path: string): string {
  return path.replaceAll(sep, '/').replace(/\/$/, '');
}

/** `path` without links, in the letter case that the disk has. */
export function realPathOf(path: string): string {
  try {
    return realPathOnDisk(path);
  } catch {
    // Windows cannot give the final path on some RAM disks and virtual drives.
    return realpathSync(path);
  }
}
