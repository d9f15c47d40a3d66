// Lets a library's syncs manage tracks that came another way. Only replacing one writes a file.

import { isOnlyFrom } from '../../../shared/claims.ts';
import type { RatingChange } from '../../../shared/jobs.ts';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import type { Track } from '../../../shared/model.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import { countOf } from '../../../shared/units.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Draft } from '../types/job.ts';
import {
  filesByTrack,
  isAdoptable,
  libraryIdsOf,
  type LibraryComparison,
  type Match,
} from '../types/match.ts';
import type { Wanted, WantedAlbum } from '../types/wanted.ts';
import { withChanged } from './add.ts';
import { adoptLists } from './adopt-lists.ts';
import { fit } from './fit.ts';
import { needsOf } from './needs.ts';
import { claimed, knownLibraries, withOrigin, withSource } from './origins.ts';
import { agreedWithLibrary, withLaterStars } from './stars.ts';
import { transfersOf, type Transfers } from './transfers.ts';

export function planAdopt(
  facts: PlayerFacts,
  comparison: LibraryComparison,
  request: RequestOf<'adopt'>,
): Draft {
  const { catalogue, report } = comparison;
  const libraries = libraryIdsOf(comparison);
  const adopted = new Map<string, Track>();
  const replacements = new Map<string, Match>();
  const replacing: WantedAlbum[] = [];
  const isAdopted = adoptionOf(request);
  let count = 0;
  for (const album of catalogue.albums) {
    const tracks: CatalogueTrack[] = [];
    for (const source of album.tracks) {
      const match = comparison.matches.get(source.id);
      if (!match || !isAdopted(match) || adopted.has(match.track.id)) continue;
      const { track, verdict } = match;
      if (isOnlyFrom(track, libraries)) continue;
      const known = withSource(withLaterStars(track, source), source, comparison);
      const isSimilar = verdict === 'similar';
      const bitrate = Math.round((8 * track.bytes) / (track.durationMs || Infinity));
      const own = withOrigin(known, {
        byHand: undefined,
        ...(isSimilar && { converted: true, bitrate }),
      });
      const next = agreedWithLibrary(claimed(own, source, album, comparison));
      adopted.set(track.id, next);
      if (next !== track) count++;
      if (!isSimilar || request.similar !== 'replace' || track.isAway) continue;
      tracks.push(source);
      const reason = 'You asked for the library’s copy in its place.';
      replacements.set(source.id, {
        track: next,
        verdict: 'replaced',
        reason,
        isSource: true,
        change: 'audio',
      });
    }
    if (tracks.length > 0) replacing.push({ album, tracks, isFill: false });
  }

  const { transfers, faults } = replace(facts, { ...comparison, matches: replacements }, replacing);
  const ratings = comparison.ratings.filter(
    ({ to, track }) => to === 'library' || adopted.has(track),
  );
  const { edits, synced } = request.takesLists
    ? adoptLists(facts, comparison)
    : { edits: [], synced: [] };
  return {
    effects: {
      ...transfers.effects,
      report: report && { catalogue, report },
      libraryEdits: edits.length > 0 ? { catalogue, edits } : undefined,
    },
    state: {
      tracks: withChanged(count > 0 ? comparison.tracks : facts.contents.tracks, [
        ...adopted.values(),
        ...transfers.all.map(({ track }) => track),
      ]),
      remember: {
        ...(count + synced.length > 0 && { libraries: knownLibraries(facts.state, comparison) }),
        ...(synced.length > 0 && { syncedLists: [...(facts.state?.syncedLists ?? []), ...synced] }),
      },
    },
    preview: {
      ...transfers.preview,
      ratings,
      skipped: [...faults, ...transfers.preview.skipped],
      notices: [
        ...transfers.preview.notices,
        ...noticesOf(
          count,
          ratings,
          edits,
          comparison.tracks.length > filesByTrack(comparison).size,
        ),
      ],
    },
  };
}

function noticesOf(
  adopted: number,
  ratings: RatingChange[],
  edits: LibraryEdit[],
  lacksTracks: boolean,
): string[] {
  const rated = ratings.filter(({ to }) => to === 'library').length;
  return [
    adopted > 0 && `Syncs of this library will manage ${countOf(adopted, 'more track')}.`,
    rated > 0 && `The library gets the stars of ${countOf(rated, 'track')}.`,
    edits.length > 0 && `The library gets ${countOf(edits.length, 'playlist')} from the player.`,
    edits.length > 0 &&
      lacksTracks &&
      'Tracks that are only on the player are left out of the library’s playlists. The player’s own stay as they are.',
  ].filter((notice) => notice !== false);
}

/** Returns a function that tells whether the request adopts the track of a match. */
export function adoptionOf({ similar, tracks }: RequestOf<'adopt'>): (match: Match) => boolean {
  const named = tracks && new Set(tracks);
  return (match) =>
    isAdoptable(match) &&
    (match.verdict !== 'similar' || similar !== undefined) &&
    (named?.has(match.track.id) ?? true);
}

function replace(
  facts: PlayerFacts,
  comparison: LibraryComparison,
  albums: WantedAlbum[],
): { transfers: Transfers; faults: Wanted['faults'] } {
  const wanted = { albums, playlists: [], faults: [], skipped: [] };
  const options = { bitrate: facts.state?.settings.bitrate };
  const needs = needsOf(facts, comparison, wanted, options);
  const fitted = fit(facts, comparison, wanted, needs.albums, {
    tracks: [],
    predecessors: new Map(),
  });
  return {
    transfers: transfersOf(facts, comparison, wanted, fitted, options),
    faults: needs.faults,
  };
}
