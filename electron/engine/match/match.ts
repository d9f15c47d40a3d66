// Stage 2: which file is which track. This gathers the evidence, and decide.ts judges it.

import { isClaimedBy } from '../../../shared/claims.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { AudioProof } from '../bin/proof.ts';
import { findSource, idsWithSource } from '../bin/sources.ts';
import { storeFolder } from '../library/stored.ts';
import { withFileFacts } from '../players/file-facts.ts';
import type { OpenPlayer } from '../players/open.ts';
import { isInside } from '../storage/containment.ts';
import { hasBrokenCopy } from '../storage/stored-tracks.ts';
import type { Task } from '../task.ts';
import type { Catalogue, CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import { libraryIdsOf, type Comparison, type LibraryMatch } from '../types/match.ts';
import { tracksOf } from '../types/tracks-of.ts';
import { AudioChecksums, type SourceOpener } from './checksums.ts';
import { findBeginnings } from './cut-short.ts';
import { decide, idsWithAudioIn } from './decide.ts';
import { findDisks } from './disks.ts';
import { movedPath, recogniseFolders } from './libraries.ts';
import { isMadeFrom, type Evidence } from './questions.ts';
import { copiesOnPlayer, filesWithSameAudio, filesWithSameTags } from './repeats.ts';
import { titleKey } from './rules.ts';
import { withIdentitiesFromVersion1 } from './version-1.ts';

/** Silent tracks can share one identity by the thousand. */
const maxTwins = 200;

export interface LibraryOptions {
  /** Reads the folder where a library was before. */
  read(folder: string): Promise<LibraryCatalogue>;
  /** The job may remove what the library no longer has. */
  removing?: boolean;
}

/** Holds a drop, or another player's tracks, against the player. */
export async function matchFiles(
  catalogue: Catalogue,
  opened: OpenPlayer,
  task: Task,
  open?: SourceOpener,
): Promise<Comparison> {
  const checksums = new AudioChecksums(task, open);
  const files = tracksOf(catalogue);
  const tracks = await identified(files, opened, checksums, task);
  return judge({ catalogue, files, tracks, libraries: [], removing: false }, opened, checksums);
}

export async function matchLibrary(
  read: LibraryCatalogue,
  opened: OpenPlayer,
  task: Task,
  options: LibraryOptions,
): Promise<LibraryMatch> {
  const checksums = new AudioChecksums(task);
  const files = tracksOf(read);
  const known = await identified(files, opened, checksums, task);
  const earlier = opened.stored.state?.libraries ?? [];
  const { folders, notices } = await recogniseFolders(read, earlier, known, options.read);
  const moved = folders.filter(({ former, known }) => former && former.path !== known.path);
  const tracks = known.map((track): Track => {
    const { origin } = track;
    const home = moved.find(({ known }) => isClaimedBy(track, known.id));
    if (!origin || !home?.former) return track;
    return {
      ...track,
      origin: { ...origin, source: movedPath(origin.source, home.former, home.known.path) },
    };
  });
  const { libraries, faults } = findDisks(read, folders, tracks);
  const catalogue = { ...read, skipped: [...read.skipped, ...faults] };
  const removing = Boolean(options.removing);
  const comparison = await judge(
    { catalogue, files, tracks, libraries, removing },
    opened,
    checksums,
  );
  return {
    ...comparison,
    haveSource: idsWithSourceIn(comparison),
    storeFault: read.skipped.find(({ path }) => path && isInside(path, storeFolder())),
    notices,
  };
}

/** The groups of tracks that are one track several times over, each with the copy to keep first. */
export async function findCopies(opened: OpenPlayer, task: Task): Promise<Track[][]> {
  const { tracks } = opened.player.contents;
  const alike = copiesOnPlayer(
    await withFileFacts(opened, tracks, ({ origin }) => !origin?.identity, task),
  );
  // All but one of each group are to go, so samples are not enough.
  const proof = new AudioProof(opened, task);
  const checksums = new Map<Track, string | undefined>();
  for (const track of alike.flat()) checksums.set(track, await proof.checksumOf(track));
  return alike
    .flatMap((group) => [
      ...groupBy(
        group.filter((track) => checksums.get(track)),
        (track) => checksums.get(track),
      ).values(),
    ])
    .filter((group) => group.length > 1);
}

/** Of the tracks that the library claims. A file outside it may be the source of one that it lacks. */
function idsWithSourceIn(comparison: Comparison): Set<string> {
  const { tracks, matched } = comparison;
  const ids = libraryIdsOf(comparison);
  const others = tracks.filter((track) => !matched.has(track) && isClaimedBy(track, ids));
  return new Set([...idsWithSource(others), ...idsWithAudioIn(comparison)]);
}

/** The player's tracks, each with the identities by which one of `files` could be known as it. */
async function identified(
  files: CatalogueTrack[],
  opened: OpenPlayer,
  checksums: AudioChecksums,
  task: Task,
): Promise<Track[]> {
  const tracks = await withIdentitiesFromVersion1(opened.player.contents.tracks, files, checksums);
  const known = new Set(tracks.map(({ origin }) => origin?.identity));
  // A converted or levelled track that comes back from an export has its copy's audio.
  const titles = new Set(
    files.filter(({ identity }) => !known.has(identity)).map(({ tags }) => titleKey(tags)),
  );
  const needsReading = (track: Track): boolean =>
    !track.origin?.identity || (titles.size > 0 && titles.has(titleKey(track)));
  return withFileFacts(opened, tracks, needsReading, task);
}

async function judge<Music extends Catalogue>(
  known: Omit<Evidence<Music>, 'checksums' | 'withoutSource' | 'beginnings'>,
  { player }: OpenPlayer,
  reader: AudioChecksums,
): Promise<Comparison<Music>> {
  const { files, tracks } = known;
  const { doubtful, unplaced } = doubtsAbout(files, tracks);
  const checksums = new Map<string, string>();
  for (const file of doubtful) {
    const checksum = await reader.of(file);
    if (checksum) checksums.set(file.id, checksum);
  }
  await reader.save();
  const withoutSource = new Set(
    unplaced.filter(({ origin }) => origin && !findSource(origin)).map(({ id }) => id),
  );
  const evidence = { ...known, checksums, withoutSource, beginnings: new Map<string, string>() };
  const comparison = decide(evidence);

  const { matches, matched } = comparison;
  const replaced = [...matches.values()].filter(({ verdict }) => verdict === 'replaced');
  const atRisk = [
    ...replaced.map(({ track }) => track),
    ...tracks.filter((one) => !matched.has(one)),
  ].filter((track) => track.origin && !track.isAway && !hasBrokenCopy(track));
  if (atRisk.length === 0) return comparison;
  const withNewAudio = files.filter(
    ({ id }) => (matches.get(id)?.verdict ?? 'replaced') === 'replaced',
  );
  const beginnings = await findBeginnings(withNewAudio, atRisk, player, reader.open);
  return beginnings.size > 0 ? decide({ ...evidence, beginnings }) : comparison;
}

/**
 * Samples are enough for a file that has kept its size and time. `doubtful` are the others that a
 * track may have been made from, and files that may repeat each other. `unplaced` are the tracks
 * whose audio may be among the files, but not at the place that it came from.
 */
function doubtsAbout(
  files: CatalogueTrack[],
  tracks: Track[],
): { doubtful: Set<CatalogueTrack>; unplaced: Track[] } {
  const doubtful = new Set(filesWithSameTags(filesWithSameAudio(files)).flat());
  const byIdentity = groupBy(files, ({ identity }) => identity);
  const unplaced: Track[] = [];
  for (const track of tracks) {
    const { identity = '', stamp, audioChecksum } = track.origin ?? {};
    const twins = byIdentity.get(identity)?.slice(0, maxTwins) ?? [];
    const own = twins.find((file) => isMadeFrom(track, file));
    if (!own && (twins.length > 0 || !identity)) unplaced.push(track);
    if (!audioChecksum || own?.stamp === stamp) continue;
    for (const file of own ? [own] : twins) {
      // All the files in a zip have the zip's size and time.
      if (file.stamp !== stamp || file.location.entry) doubtful.add(file);
    }
  }
  return { doubtful, unplaced };
}
