// Albums in different places that have one artist and one name, which is all that a player goes by.
import { groupBy } from '../../../../shared/lists.ts';
import { extensionOf, fold, folderOf, freeName } from '../../../../shared/names.ts';
import type { Draft } from './draft.ts';
import { nameOfFolder } from './folder-names.ts';
import { amend, placeInAlbum, type Member } from './member.ts';
import { byNumber } from './order.ts';

/** What may tell an album from its namesake, the most telling first. */
const labels: ((album: Draft) => string)[] = [
  ({ members }) => String(members[0]?.track.tags.year || ''),
  ({ members }) => extensionOf(members[0]?.name ?? '').toUpperCase(),
  ({ folderId, name }) =>
    fold(nameOfFolder(folderId)) === fold(name) ? '' : nameOfFolder(folderId),
  ({ folderId }) => nameOfFolder(folderOf(folderId)),
];

function keyOf(artist: string, name: string): string {
  return fold(`${artist}\0${name}`);
}

/**
 * Joins the pieces of one album. Of different albums, the one that came first keeps its name, and
 * the others become "Name (2001)" or "Name (FLAC)".
 */
export function settleNamesakes(albums: Draft[]): Draft[] {
  const byKey = groupBy(albums, ({ artist, name }) => keyOf(artist, name));
  const taken = new Set(byKey.keys());
  for (const namesakes of byKey.values()) {
    if (namesakes.length < 2) continue;
    const isLoneTrack = ({ members }: Draft): number => Number(members.length === 1);
    const [first, ...later] = namesakes.sort(
      (a, b) => isLoneTrack(a) - isLoneTrack(b) || a.addedAt - b.addedAt,
    );
    if (!first?.name) continue;
    const claims = new Claims(first.members);
    for (const album of later) {
      const fit = claims.add(album.members);
      if (fit === 'rival') rename(album, first, taken);
      else if (fit === 'more' && isPiece(album)) {
        for (const member of album.members.splice(0)) first.members.push(member);
      }
    }
    first.members.sort(byNumber);
  }
  return albums.filter(({ members }) => members.length > 0);
}

/** A disc, or an artist's share of a sampler. Other tracks were put apart on purpose. */
function isPiece({ members }: Draft): boolean {
  return members.every(
    ({ track: { fileTags: tags } }) =>
      tags.trackNumber > 0 &&
      (tags.discNumber > 0 || (tags.albumArtist || tags.artist) !== tags.artist),
  );
}

function rename(album: Draft, first: Draft, taken: Set<string>): void {
  const isTaken = (name: string): boolean => taken.has(keyOf(album.artist, name));
  const names = labels
    .filter((labelOf) => labelOf(album) && labelOf(album) !== labelOf(first))
    .map((labelOf) => `${album.name} (${labelOf(album)})`);
  album.name = names.find((name) => !isTaken(name)) ?? freeName(album.name, isTaken);
  taken.add(keyOf(album.artist, album.name));
  for (const member of album.members) amend(member, 'album', album.name);
}

/** The places in an album that are taken, and the recordings that take them. */
class Claims {
  private readonly places = new Set<number | string>();
  private readonly identities = new Set<string>();

  constructor(members: Member[]) {
    this.add(members);
  }

  /**
   * Takes the places of `members`, unless they are a `rival` album that claims one already taken.
   * They are a `copy` if any of their recordings is there already, and else `more` of this album.
   */
  add(members: Member[]): 'copy' | 'more' | 'rival' {
    const fresh = members.filter(({ track }) => !this.identities.has(track.identity));
    // Each of two albums without numbers has a first track, whatever its title.
    const places = fresh.map(({ track: { tags } }) =>
      placeInAlbum(tags.trackNumber || members.length === 1 ? tags : { ...tags, trackNumber: 1 }),
    );
    if (places.some((place) => this.places.has(place))) return 'rival';
    for (const place of places) this.places.add(place);
    for (const { track } of fresh) this.identities.add(track.identity);
    return fresh.length === members.length ? 'more' : 'copy';
  }
}
