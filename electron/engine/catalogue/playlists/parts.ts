// Which tracks of a cue album or a book a playlist means. Its lines name only the file, so the
// answer lies in what else the playlist says: a start, a title, a number or a length.
import type { Fault } from '../../../../shared/errors.ts';
import type { PartHint } from '../../../../shared/formats/playlist/contents.ts';
import { fold } from '../../../../shared/names.ts';
import type { CataloguePlaylist, CatalogueTrack } from '../../types/catalogue.ts';

/** A playlist whose audio files stand here by `pathOf` their location. Plain JSON. */
export interface ListedFiles extends Omit<CataloguePlaylist, 'tracks'> {
  files: string[];
  /** By place in `files`. */
  hints?: Record<number, PartHint>;
}

/** Playlists round a length to seconds, and some count a pregap. */
const slackSeconds = 2.5;
/** However often a playlist names an album, it grows no longer than this. */
const maxTracks = 200_000;

export function withTracks(
  { files, hints, ...playlist }: ListedFiles,
  tracksOfFile: Map<string, CatalogueTrack[]>,
): CataloguePlaylist {
  const tracks: CatalogueTrack[] = [];
  const faults = new Map<string, Fault>();
  for (let place = 0; place < files.length; place++) {
    const path = files[place] ?? '';
    const parts = tracksOfFile.get(path) ?? [];
    if (parts.length > 1 && tracks.length > maxTracks) {
      faults.set('', {
        code: 'limit',
        path: playlist.file,
        message: `The playlist ${playlist.name} has too many tracks, and was cut short.`,
      });
      break;
    }
    let meant = parts.length > 1 ? partsMeant(parts, hints?.[place]) : parts;
    // Some programs save a cue album as its file, once for each track.
    if (
      meant?.length !== 1 &&
      parts.length > 1 &&
      parts.every(
        (_, index) =>
          files[place + index] === path && partsMeant(parts, hints?.[place + index])?.length !== 1,
      )
    ) {
      meant = parts;
      place += parts.length - 1;
    }
    if (meant) for (const track of meant) tracks.push(track);
    else faults.set(path, unclear(playlist.name, path));
  }
  return { ...playlist, tracks, skipped: [...playlist.skipped, ...faults.values()] };
}

/** Undefined where the playlist means one of `parts`, and it is not clear which. */
function partsMeant(parts: CatalogueTrack[], hint?: PartHint): CatalogueTrack[] | undefined {
  if (!hint) return parts;
  const { title = '', trackNumber, startSeconds, stopSeconds, lengthSeconds } = hint;
  const startOf = ({ location, format }: CatalogueTrack): number =>
    (location.span?.start ?? NaN) / format.sampleRate;
  const played = parts.filter(
    (part) => startOf(part) > (startSeconds ?? 0) - 0.5 && startOf(part) < (stopSeconds ?? 0) - 0.5,
  );
  if (played.length > 0) return played;
  const distance = (ms: number): number => Math.abs(ms / 1000 - (lengthSeconds ?? NaN));
  const toWhole = distance(parts.reduce((ms, { durationMs }) => ms + durationMs, 0));
  const toPart = Math.min(...parts.map(({ durationMs }) => distance(durationMs)));
  const isPartsLength = toPart < toWhole;
  if (!startSeconds && toWhole <= toPart) return parts;

  const tests: ((part: CatalogueTrack) => boolean)[] = [
    (part) => Math.abs(startOf(part) - (startSeconds ?? NaN)) < 0.5,
    ({ tags }) => {
      // An album is often named after one of its tracks.
      const isAlbums = fold(tags.title) === fold(tags.album) && !isPartsLength && !trackNumber;
      return !isAlbums && namesTitle(title, tags.title);
    },
    ({ fileTags }) => fileTags.trackNumber === trackNumber && (isPartsLength || !title),
    ({ durationMs }) => distance(durationMs) <= slackSeconds,
  ];
  // Each test that fits some part narrows the choice.
  let left = parts;
  for (const test of tests) {
    const fitting = left.filter(test);
    if (fitting.length === 1) return fitting;
    if (fitting.length > 0) left = fitting;
  }
  return isPartsLength || startSeconds ? undefined : parts;
}

/** Whether a playlist's line, such as "Band - Tide" or "03. Tide", names that title. */
export function namesTitle(line: string, title: string): boolean {
  const [written, own] = [fold(line), fold(title)];
  return (
    [written, written.replace(/^\d+[.)]? +/, '')].includes(own) || written.endsWith(` - ${own}`)
  );
}

function unclear(playlist: string, path: string): Fault {
  return {
    code: 'not-found',
    path,
    message: `The playlist ${playlist} names one of the tracks in this file, but does not say which.`,
    remedy: 'Give the track in the playlist the title that it has in the cue sheet.',
  };
}
