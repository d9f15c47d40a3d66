// What the rules ask about a file and a track, answered from the evidence alone. Pure.

import { dirname } from 'node:path';
import { isClaimedBy, isOnlyFrom, mayBeRewritten } from '../../../shared/claims.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { fold, folderOf } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import { albumOwnerOf, type Tags } from '../../../shared/tags.ts';
import { pathOf } from '../audio/location.ts';
import { fileTagsChecksum, libraryTagsChecksum } from '../audio/tag-checksums.ts';
import { pathBelow } from '../storage/path-below.ts';
import { hasBrokenCopy } from '../storage/stored-tracks.ts';
import type { Album, Catalogue, CatalogueTrack } from '../types/catalogue.ts';
import { FaultPlaces } from '../types/fault-places.ts';
import { libraryIdOf, libraryIdsOf, type SyncedFolder } from '../types/match.ts';
import { identitiesOf, isSameRecording, namesOf, titleKey } from './rules.ts';

/** All that had to be read to decide. */
export interface Evidence<Music extends Catalogue = Catalogue> {
  catalogue: Music;
  /** Each track of the catalogue once. */
  files: CatalogueTrack[];
  tracks: Track[];
  libraries: SyncedFolder[];
  /** By id in the catalogue: the checksum of all the audio, where samples left a doubt. */
  checksums: Map<string, string>;
  /** The ids of tracks whose source is known to be no longer on the computer. */
  withoutSource: Set<string>;
  /** From the id of a file to that of the track which it is only the beginning of. */
  beginnings: Map<string, string>;
  /** The job may remove what the library no longer has. */
  removing: boolean;
}

export class Questions {
  readonly removing: boolean;
  readonly faults: FaultPlaces;
  private readonly libraryIds: string[];
  /** Each file is asked about twice in a row. */
  private last?: { file: CatalogueTrack; checksum: string };
  private readonly pairings = new Map<string, boolean>();
  private readonly albums = once(
    () =>
      new Map(
        this.evidence.catalogue.albums.flatMap((album) =>
          album.tracks.map(({ id }) => [id, album]),
        ),
      ),
  );
  private readonly tracksByAlbum = once(() =>
    groupBy(this.evidence.tracks, ({ album }) => fold(album)),
  );
  private readonly byAlbumAndTitle = once(
    () =>
      [
        groupBy(this.evidence.tracks, (track) => titleIn(fold(track.album), track)),
        groupBy(this.evidence.files, (file) => titleIn(this.albumOf(file)?.id, file.tags)),
      ] as const,
  );
  private readonly namesOfFiles = once(
    () => new Set(this.evidence.files.map(({ tags }) => namesOf(tags))),
  );
  private readonly identities = once(
    () => new Set(this.evidence.files.map(({ identity }) => identity)),
  );
  private readonly titlesByPlace = once(
    () =>
      new Set(
        this.evidence.files.map(({ location, tags }) => `${pathOf(location)}\0${fold(tags.title)}`),
      ),
  );

  constructor(private readonly evidence: Evidence) {
    this.removing = evidence.removing;
    this.faults = new FaultPlaces(evidence.catalogue.skipped, evidence.catalogue.doubts);
    this.libraryIds = libraryIdsOf(evidence);
  }

  /** Equal samples are enough, unless all the audio of both is known and differs. */
  sameAudio({ origin }: Track, file: CatalogueTrack): boolean {
    const known = origin?.identity === file.identity ? origin.audioChecksum : '';
    const checksum = file.fingerprint || this.evidence.checksums.get(file.id);
    return !known || !checksum || known === checksum;
  }

  /** The file says what its source said when the track was last brought up to date. */
  taggedAsBefore(track: Track, file: CatalogueTrack): boolean {
    return (
      this.claimHolds(track, file) || track.origin?.tagsChecksum === fileTagsChecksum(file.fileTags)
    );
  }

  /** Whether the library still says of the track what it said. Undefined if it has said nothing. */
  claimHolds({ origin }: Track, file: CatalogueTrack): boolean | undefined {
    const claims = origin?.libraries;
    const claim =
      claims?.[libraryIdOf(this.evidence, file.id) ?? ''] ||
      this.libraryIds.map((id) => claims?.[id]).find(Boolean);
    if (!claim) return undefined;
    if (this.last?.file !== file) {
      const album = file.untitled ? this.albumOf(file) : undefined;
      this.last = { file, checksum: libraryTagsChecksum(file, album) };
    }
    return claim === this.last.checksum;
  }

  /** It came another way, and no sync has been allowed to manage it. */
  ofUnknownSource(track: Track): boolean {
    return !mayBeRewritten(track);
  }

  /** A job may give it other audio. Other audio in a heard episode's file is the next episode. */
  replaceable(track: Track): boolean {
    const isHeardEpisode = track.spokenWord === 'podcast' && track.heard?.finished;
    return hasBrokenCopy(track) || (isOnlyFrom(track, this.libraryIds) && !isHeardEpisode);
  }

  /** Its source may still be there, in a place that could not be read. */
  inDoubt({ origin }: Track): boolean {
    return this.faults.around(origin?.source ?? '') !== undefined;
  }

  /** That, or its place has a file with its title, though with other audio. */
  mayBeAtItsPlace(track: Track): boolean {
    return (
      this.inDoubt(track) ||
      this.titlesByPlace().has(`${track.origin?.source}\0${fold(track.title)}`)
    );
  }

  withoutSource({ id }: Track): boolean {
    return this.evidence.withoutSource.has(id);
  }

  /** The track's own file has left its place, and `file` is not one that was there beside it. */
  movedInLibrary(track: Track, file: CatalogueTrack): boolean {
    const { origin } = track;
    if (!origin || this.ofUnknownSource(track) || this.mayBeAtItsPlace(track)) return false;
    // Its album still has the song, though cut short or ripped again under another file name.
    if (track.album && this.namesOfFiles().has(namesOf(track))) return false;
    // Another library's disk may only be unplugged.
    const isOurs = Object.keys(origin.libraries ?? {}).length
      ? isClaimedBy(track, this.libraryIds)
      : this.evidence.libraries.some(({ folder }) => pathBelow(folder.root, origin.source));
    return isOurs && !origin.otherAlbums?.includes(file.tags.album) && !this.albumIsDeleted(track);
  }

  /** Most of the track's album and most of the file's album pair up. */
  pairedAlbum(track: Track, file: CatalogueTrack): boolean {
    const album = this.albumOf(file);
    if (!album) return false;
    const key = `${album.id}\0${fold(track.album)}`;
    const known = this.pairings.get(key) ?? pairsUp(this.namesakesOf(track), album);
    this.pairings.set(key, known);
    return known;
  }

  /** The track's album or the file's has that title more than once. */
  titleRecurs(track: Track, file: CatalogueTrack): boolean {
    const [onPlayer, inCatalogue] = this.byAlbumAndTitle();
    const groups = [
      onPlayer.get(titleIn(fold(track.album), track)),
      inCatalogue.get(titleIn(this.albumOf(file)?.id, file.tags)),
    ];
    return groups.some((same = []) => same.length > 1);
  }

  albumOf({ id }: CatalogueTrack): Album | undefined {
    return this.albums().get(id);
  }

  /** One song that is left of an album has not moved: it is on another album too. */
  private albumIsDeleted(track: Track): boolean {
    const folder = dirname(track.origin?.source ?? '');
    const others = (track.album ? this.namesakesOf(track) : []).filter(
      (other) => other !== track && other.origin && dirname(other.origin.source) === folder,
    );
    const isInLibrary = (other: Track): boolean =>
      identitiesOf(other).some((identity) => this.identities().has(identity));
    return others.length > 0 && !others.some(isInLibrary);
  }

  private namesakesOf({ album }: Track): Track[] {
    return this.tracksByAlbum().get(fold(album)) ?? [];
  }
}

function titleIn(album: string | undefined, tags: Tags): string {
  return `${album}\0${titleKey(tags)}`;
}

export function isMadeFrom({ origin }: Track, { location }: CatalogueTrack): boolean {
  return origin?.source === pathOf(location);
}

/** `namesakes` are all the tracks with one album name, which may be of several albums. */
function pairsUp(namesakes: Track[], album: Album): boolean {
  const identities = new Set(album.tracks.map(({ identity }) => identity));
  const byTitle = groupBy(album.tracks, ({ tags }) => fold(tags.title));
  const paired = namesakes.filter(
    (track) =>
      identitiesOf(track).some((identity) => identities.has(identity)) ||
      byTitle.get(fold(track.title))?.some((file) => isSameRecording(track, file)),
  );
  const ownerOf = (track: Track): string => fold(albumOwnerOf(track));
  const owners = new Set(paired.map(ownerOf));
  const folders = new Set(paired.map(({ path }) => folderOf(path)));
  const members = namesakes.filter(
    (track) => owners.has(ownerOf(track)) || folders.has(folderOf(track.path)),
  );
  return 2 * paired.length > Math.max(members.length, album.tracks.length);
}
