// Tells apart the albums that share a folder and a name, and settles whose each one is.
import { groupBy } from '../../../../shared/lists.ts';
import { fold } from '../../../../shared/names.ts';
import { allSame, amend, hasRivals, ownerOf, type Member } from './member.ts';

const guests = /\s[([]?(?:feat\.?|ft\.?|featuring|with|vs\.?)\s.*$/i;
/** Names that many artists have given an album, so that sharing one proves nothing. */
const commonName =
  /^(the )?(greatest hits|(very )?best of|live|unplugged|singles?|demos?|unknown( album)?|untitled)$/i;
/** An artist with this share of an album's tracks owns it, and the others are guests. */
const ownersShare = 0.75;

function leadArtist({ track }: Member): string {
  return track.tags.artist.replace(guests, '');
}

const differences: ((member: Member) => unknown)[] = [
  ({ track }) => track.format.codec,
  ({ track }) => track.location.span === undefined,
  ({ track }) => track.tags.year,
  (member) => fold(leadArtist(member)),
  (member) => `${member.track.format.codec} ${fold(leadArtist(member))}`,
];

/** Tracks without an album name, or several artists' songs that have only a folder in common. */
export function isNoAlbum(members: Member[]): boolean {
  if (!members[0]?.track.tags.album) return true;
  return (
    members.every(({ track }) => !track.fileTags.album && !track.tags.albumArtist) &&
    !allSame(members, (member) => fold(leadArtist(member))) &&
    (hasRivals(members) || members.some(({ track }) => !track.tags.trackNumber))
  );
}

/** `members` lie in one folder and have one album name. */
export function separateAlbums(members: Member[], folderName: string): Member[][] {
  const album = members[0]?.track.fileTags.album ?? '';
  const isCoincidence = commonName.test(album) && !fold(folderName).includes(fold(album));
  const creditOf = (member: Member): string =>
    member.track.tags.albumArtist || (isCoincidence ? leadArtist(member) : '');
  if (allSame(members, creditOf)) return separateRivals(members);
  const byOwner = groupBy(members, (member) => fold(creditOf(member)));
  // Taggers fill in the album artist of only some tracks, or copy each track's artist there.
  const isOneAlbum =
    !isCoincidence &&
    !hasRivals(members) &&
    ((byOwner.size === 2 && byOwner.has('')) ||
      (fold(folderName).includes(fold(album)) &&
        members.every(({ track: { tags } }) => tags.albumArtist === tags.artist)));
  return isOneAlbum ? [members] : [...byOwner.values()].flatMap(separateRivals);
}

/** Tracks that claim one place belong to different albums, if some difference parts them all. */
function separateRivals(members: Member[]): Member[][] {
  if (!hasRivals(members)) return [members];
  for (const difference of differences) {
    const albums = [...groupBy(members, difference).values()];
    if (!albums.some(hasRivals)) return albums;
  }
  return [members];
}

/** Gives an album artist to each track that a player would otherwise file apart from the rest. */
export function settleOwner(members: Member[]): void {
  if (allSame(members, ownerOf)) return;
  const owner = likelyOwner(members);
  for (const member of members) {
    if (ownerOf(member) !== owner) amend(member, 'albumArtist', owner);
  }
}

function likelyOwner(members: Member[]): string {
  const named = members.filter(({ track }) => track.tags.albumArtist);
  if (named[0] && allSame(named, ({ track }) => fold(track.tags.albumArtist))) {
    return named[0].track.tags.albumArtist;
  }
  const credited = members.filter(({ track }) => track.tags.artist);
  const byArtist = [...groupBy(credited, (member) => fold(leadArtist(member))).values()];
  const most = byArtist.find(({ length }) => length >= credited.length * ownersShare);
  return most?.[0] ? leadArtist(most[0]) : 'Various Artists';
}
