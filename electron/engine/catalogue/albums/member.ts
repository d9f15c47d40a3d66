import type { Tags } from '../../../../shared/tags.ts';
import type { CatalogueTrack } from '../../types/catalogue.ts';

/** A track while its album is being worked out. */
export interface Member {
  track: CatalogueTrack;
  /** Its file's name. */
  name: string;
  /** The number of the disc folder that holds it, or 0. */
  folderDisc: number;
}

/** Changes what the player is to show. The file's own tags are left as they are. */
export function amend<Field extends keyof Tags>(
  { track }: Member,
  field: Field,
  value: Tags[Field],
): void {
  if (track.tags[field] === value) return;
  if (track.tags === track.fileTags) track.tags = { ...track.fileTags };
  track.tags[field] = value;
}

/** Equal for two tracks that claim one place in an album: by number, or else by title. */
export function placeInAlbum(tags: Tags): number | string {
  const { discNumber, side = 0, trackNumber, title } = tags;
  return trackNumber ? ((discNumber || 1) * 100 + side) * 10_000 + trackNumber : title;
}

/** Whether two different recordings claim one place. Copies of one file do not. */
export function hasRivals(members: Member[]): boolean {
  const claims = new Map<number | string, string>();
  return members.some(({ track: { tags, identity } }) => {
    const place = placeInAlbum(tags);
    const rival = claims.get(place) ?? identity;
    claims.set(place, identity);
    return rival !== identity;
  });
}

export function allSame(members: Member[], valueOf: (member: Member) => unknown): boolean {
  const first = members[0] && valueOf(members[0]);
  return members.every((member) => valueOf(member) === first);
}

/** The name that a player files a track under. */
export function ownerOf({ track: { tags } }: Member): string {
  return tags.albumArtist || tags.artist;
}
