import { CradleError } from '../../shared/errors.ts';

/** A file chosen for reading cannot be named as a place to write, nor the other way round. */
export type Purpose = 'read' | 'export' | 'set-up';

/** The paths that the user has handed over: by a drop, a dialog or the command line. */
export class Grants {
  readonly #granted = new Set<string>();

  add(purpose: Purpose, paths: string[]): void {
    for (const path of paths) this.#granted.add(`${purpose} ${path}`);
  }

  /** Returns `path`, or throws. */
  require(purpose: Purpose, path: string): string {
    if (this.#granted.has(`${purpose} ${path}`)) return path;
    throw notGranted(path);
  }
}

export function notGranted(path: string): CradleError {
  return new CradleError('unsafe-path', 'Cradle opens only what you drop or choose.', { path });
}
