import { sep } from 'node:path';
import { groupBy } from '../../../../shared/lists.ts';
import { fold } from '../../../../shared/names.ts';

/** Paths by their last names. Each level is sorted out when it is first asked for. */
export class PathEnds {
  private longer?: Map<string, PathEnds>;

  /** The last `depth` names of `paths` are the same. */
  constructor(
    readonly paths: string[],
    readonly depth = 0,
  ) {}

  /** The paths that agree with `names` furthest from the end. */
  closestTo(names: string[]): PathEnds {
    const name = names[names.length - 1 - this.depth];
    if (name === undefined) return this;
    this.longer ??= new Map(
      [...groupBy(this.paths, (path) => fold(path.split(sep).at(-1 - this.depth) ?? ''))].map(
        ([key, paths]) => [key, new PathEnds(paths, this.depth + 1)],
      ),
    );
    return this.longer.get(fold(name))?.closestTo(names) ?? this;
  }
}
