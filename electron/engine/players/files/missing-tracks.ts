import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { baseName, fold } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import type { StoredTracks } from '../../storage/stored-tracks.ts';

type Lookup = () => Map<string, Track[]>;

/** Remembered tracks whose files are gone, perhaps moved or renamed by hand. Each matches once. */
export class MissingTracks {
  private readonly byName: Lookup;
  private readonly byTitle: Lookup;
  private readonly found = new Set<Track>();

  constructor(
    private readonly storedTracks: StoredTracks,
    paths: string[],
  ) {
    const tracks = once(() => {
      const present = new Set(paths.map(fold));
      return storedTracks.tracks.filter(({ path }) => !present.has(fold(path)));
    });
    this.byName = once(() => groupBy(tracks(), ({ path, bytes }) => `${bytes}/${nameOf(path)}`));
    this.byTitle = once(() => groupBy(tracks(), ({ title, bytes }) => `${bytes}/${title}`));
  }

  movedTo(path: string, bytes: number): Track | undefined {
    return this.find(path, this.byName, `${bytes}/${nameOf(path)}`);
  }

  renamedTo({ path, bytes, title }: Track): Track | undefined {
    return this.find(path, this.byTitle, `${bytes}/${title}`);
  }

  private find(path: string, lookup: Lookup, key: string): Track | undefined {
    if (this.storedTracks.lastAt(path)) return undefined;
    const [track, another] = lookup().get(key) ?? [];
    if (!track || another || this.found.has(track)) return undefined;
    this.found.add(track);
    return track;
  }
}

function nameOf(path: string): string {
  return fold(baseName(path));
}
