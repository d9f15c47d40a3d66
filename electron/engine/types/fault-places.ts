// Where a catalogue could not be read. Doubt goes by place: what lies near a fault may be its victim.

import { dirname } from 'node:path';
import type { Fault } from '../../../shared/errors.ts';
import { extensionOf, fileNameOf } from '../../../shared/names.ts';

export class FaultPlaces {
  private readonly byPath = new Map<string, Fault>();
  private readonly byFolder = new Map<string, Fault>();
  private readonly sheetsByFolder = new Map<string, Fault>();
  private readonly doubtsByFolder = new Map<string, Fault>();
  /** A library file of iTunes, which may have given stars to any track. */
  readonly ofStars?: Fault;

  constructor(faults: Fault[], doubts: Fault[] = []) {
    for (const doubt of doubts) this.doubtsByFolder.set(dirname(doubt.path ?? ''), doubt);
    for (const fault of faults) {
      const { path } = fault;
      if (!path) continue;
      const extension = extensionOf(fileNameOf(path));
      this.byPath.set(path, fault);
      // A folder that cannot be reached says nothing about the files beside it.
      if (extension) this.byFolder.set(dirname(path), fault);
      if (extension === 'cue') this.sheetsByFolder.set(dirname(path), fault);
      if (extension === 'xml') this.ofStars = fault;
    }
  }

  /** A fault of the file at `path`, of a folder above it, or of another file in its folder. */
  around(path: string): Fault | undefined {
    if (this.byPath.size === 0) return undefined;
    return this.atOrAbove(path) ?? this.byFolder.get(dirname(path));
  }

  /** A faulty cue sheet beside the file at `path`, which may have named it or cut it into tracks. */
  ofSheetBeside(path: string): Fault | undefined {
    return this.sheetsByFolder.size > 0 ? this.sheetsByFolder.get(dirname(path)) : undefined;
  }

  /** The same, or a sheet that cuts nothing now, for a track that was cut from the file at `path`. */
  ofSheetThatCut(path: string): Fault | undefined {
    return this.ofSheetBeside(path) ?? this.doubtsByFolder.get(dirname(path));
  }

  /** A fault of the file at `path`, or of a folder above it. */
  atOrAbove(path: string): Fault | undefined {
    const folder = dirname(path);
    return this.byPath.get(path) ?? (folder === path ? undefined : this.atOrAbove(folder));
  }
}
