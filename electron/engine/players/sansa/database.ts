import { describeFault, type Fault } from '../../../../shared/errors.ts';
import type { Finding } from '../../../../shared/jobs.ts';
import type { Track } from '../../../../shared/model.ts';
import { fold } from '../../../../shared/names.ts';
import { pathOnVolume } from '../../../../shared/pair.ts';
import { categories, type Category, type Tags } from '../../../../shared/tags.ts';
import type { FirmwareDatabase } from '../m3u/database.ts';
import type { OpenContext } from '../player.ts';
import { ClipRatings } from './ratings.ts';
import { readTables, type Tables } from './tables.ts';

/** The two tables of a Clip+. */
export async function openClipDatabase({
  volume,
  storedTracks,
}: OpenContext): Promise<FirmwareDatabase> {
  const tables = await readTables(volume);
  const ratings = new ClipRatings(volume, storedTracks, tables);
  return {
    files: tables.files,
    findings: tables.faults.map(tableFinding),
    backupBytes: tables.resInfo?.bytes.length ?? 0,
    tagsOf: (path) => tagsIn(tables, path),
    mayBeMisread,
    applyTo(track) {
      const category = menuOf(tables, track);
      return ratings.applyTo(category === track.category ? track : { ...track, category });
    },
    notices: () => tableNotices(tables),
    unsettled: (tracks) => ratings.unsettled(tracks),
    write: (tracks) => ratings.write(tracks),
    state: () => ratings.state(),
  };
}

function tagsIn(tables: Tables, path: string): Partial<Tags> | undefined {
  const entry = tables.entries.get(fold(path));
  if (!entry || entry.shortened || mayBeMisread(entry)) return undefined;
  const { title, artist, album, genre, year, discNumber, trackNumber } = entry;
  return { title, artist, album, genre, year, discNumber, trackNumber };
}

/**
 * The firmware copies a tag's text without interpreting it. Track `1/11` becomes 111, a genre
 * stays a reference such as `(137)`, and a full date cannot be told from a genre.
 */
function mayBeMisread(tags: Pick<Tags, 'trackNumber' | 'discNumber' | 'genre'>): boolean {
  return tags.trackNumber >= 10 || tags.discNumber >= 10 || /^[(\d]/.test(tags.genre);
}

/** Where the firmware has filed the track, or else where it will. */
function menuOf(tables: Tables, { path, category }: Track): Category {
  const kind = tables.entries.get(fold(path))?.kind;
  const byFolder = /^audible\//i.test(pathOnVolume(path)) ? 'audiobook' : category;
  return categories.find((category) => category === kind) ?? byFolder;
}

function tableFinding({ path = '', message }: Fault): Finding {
  return {
    kind: 'damaged-index',
    path,
    message: `${message} The player writes it anew when it is unplugged.`,
  };
}

function tableNotices({ faults, counted, slots }: Tables): string[] {
  const notices = faults.map(
    (fault) =>
      `${describeFault(fault)} Cradle goes by the files, and new ratings wait until the player has written it anew.`,
  );
  if (counted && slots.size > 0) {
    notices.push('Ratings were matched to tracks by counting, so some may be on the wrong track.');
  }
  return notices;
}
