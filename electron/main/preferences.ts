import { join } from 'node:path';
import * as v from 'valibot';
import { volumeSchema } from '../../shared/ipc.ts';
import { cradleHome } from '../engine/home.ts';
import { HomeFile } from './home-file.ts';

const version = 2;
const whole = v.pipe(v.number(), v.integer());

// Each field falls back alone, so one bad value does not lose the others.
const schema = v.object({
  bounds: v.fallback(
    v.optional(v.object({ x: whole, y: whole, width: whole, height: whole })),
    undefined,
  ),
  maximized: v.fallback(v.boolean(), false),
  folders: v.fallback(
    v.array(v.object({ path: v.string(), kind: v.picklist(['folder', 'demo']) })),
    [],
  ),
  library: v.fallback(v.optional(v.string()), undefined),
  /** The library's folders after the first. Version 1 had none. */
  otherLibraryFolders: v.fallback(v.array(v.string()), []),
  sessions: v.fallback(v.array(v.string()), []),
  /** Where the file dialog for each topic was last. */
  dialogFolders: v.fallback(v.record(v.string(), v.string()), {}),
  volume: v.fallback(v.optional(volumeSchema), undefined),
});

/** What the window remembers of itself between runs. */
export class Preferences extends HomeFile<v.InferOutput<typeof schema>> {
  constructor(file = join(cradleHome(), 'window.json')) {
    super(file, schema, version);
  }

  get libraryFolders(): string[] {
    const { library, otherLibraryFolders } = this.values;
    return library === undefined ? [] : [library, ...otherLibraryFolders];
  }

  set libraryFolders([library, ...otherLibraryFolders]: string[]) {
    this.change({ library, otherLibraryFolders });
  }
}
