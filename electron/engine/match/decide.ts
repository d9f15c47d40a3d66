// Applies the table of rules to the evidence. Pure.

import { isOnlySimilar, mayBeRewritten } from '../../../shared/claims.ts';
import { cutShortFault, type Fault } from '../../../shared/errors.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { fileNameOf, fold, stemOf } from '../../../shared/names.ts';
import { sameTags, withoutSoundCheck, type Tags } from '../../../shared/tags.ts';
import { spanOf } from '../audio/identity.ts';
import { pathOf } from '../audio/location.ts';
import { hasBrokenCopy } from '../storage/stored-tracks.ts';
import type { Catalogue, CatalogueTrack } from '../types/catalogue.ts';
import { hasSameAudio, type Comparison, type Match } from '../types/match.ts';
import { isMadeFrom, Questions, type Evidence } from './questions.ts';
import {
  duplicatesAmong,
  filesWithSameAudio,
  otherAlbumsAmong,
  shareWithRepeats,
} from './repeats.ts';
import { folderAndStemOf, isSameAlbum, isSameName, rules, type Rule } from './rules.ts';

/** Where very many tracks share a key, as silent ones do, only the first few are tried. */
const maxTried = 20;
/** More than converting or rounding changes a length by. */
const missedMs = 1000;

const sheetFault: Fault = {
  code: 'damaged',
  message: 'Its cue sheet cannot be used, so the tracks that were cut from it stay as they are.',
  remedy: 'Correct the sheet.',
};

export function decide<Music extends Catalogue>(evidence: Evidence<Music>): Comparison<Music> {
  const { catalogue, files, tracks, libraries } = evidence;
  const is = new Questions(evidence);
  const matches = new Map<string, Match>();
  const cutShort: Comparison['cutShort'] = new Map();
  const free = new Set(matchable(tracks));
  const isNew = ({ id }: CatalogueTrack): boolean => !matches.has(id) && !cutShort.has(id);
  const twins = filesWithSameAudio(files);
  const duplicates = duplicatesAmong(twins, evidence);

  const byId = new Map(evidence.beginnings.size > 0 ? tracks.map((one) => [one.id, one]) : []);
  for (const file of evidence.beginnings.size > 0 ? files : []) {
    const track = byId.get(evidence.beginnings.get(file.id) ?? '');
    if (track) holdBack(file, track, cutShortFault);
  }
  function holdBack(file: CatalogueTrack, track: Track, fault: Fault): void {
    cutShort.set(file.id, { track, fault: { ...fault, path: pathOf(file.location) } });
    free.delete(track);
  }

  for (const rule of rules) {
    for (const [file, track] of pairsBy(rule, files, free, is, isNew)) {
      free.delete(track);
      if (rule.verdict === 'replaced' && isCutPart(track, file))
        holdBack(file, track, cutShortFault);
      else matches.set(file.id, matchOf(track, file, rule, is));
    }
  }
  shareWithRepeats(matches, twins, duplicates);
  // An add of a cue album means its separate tracks, whatever the player has.
  for (const [{ id }, track] of libraries.length > 0 ? partsOfImages(files, free, is) : []) {
    if (matches.has(id)) continue;
    const reason = 'The player has the whole file that it is a part of.';
    matches.set(id, { track, verdict: 'same', reason, isSource: false });
    free.delete(track);
  }

  const extraCopies: Comparison['extraCopies'] = new Map();
  for (const rule of rules.filter(({ findsExtraCopies }) => findsExtraCopies)) {
    const hasMatch = ({ id }: CatalogueTrack): boolean => matches.has(id);
    for (const [{ id }, track] of pairsBy(rule, files, free, is, hasMatch)) {
      free.delete(track);
      extraCopies.set(track, { verdict: rule.verdict, id });
    }
  }

  const vanished = [...free].filter(mayBeRewritten);
  const newFiles = vanished.length > 0 ? files.filter(isNew) : [];
  const partsByImage = groupBy(
    vanished.filter(({ origin }) => origin?.part),
    ({ origin }) => origin?.source,
  );
  for (const file of newFiles) {
    const path = pathOf(file.location);
    const [part] = (!file.part && is.faults.ofSheetThatCut(path) && partsByImage.get(path)) || [];
    if (part) holdBack(file, part, sheetFault);
  }
  return {
    catalogue,
    tracks,
    libraries,
    matches,
    matched: new Set([...matches.values()].map(({ track }) => track)),
    extraCopies,
    duplicates,
    cutShort,
    successors: successorsOf(vanished, newFiles),
    unreadFiles: unreadFilesOf(vanished, catalogue.skipped),
    otherAlbums: otherAlbumsAmong(twins),
  };
}

/** The ids of the tracks whose audio the catalogue has. */
export function idsWithAudioIn({ matches }: Comparison): string[] {
  return [...matches.values()].flatMap(({ track, verdict }) =>
    hasSameAudio(verdict) && !isOnlySimilar(track) ? track.id : [],
  );
}

/** Cradle's own come first, so that a copy made by hand never takes their files from them. */
function matchable(tracks: Track[]): Track[] {
  const usable = tracks.filter((track) =>
    hasBrokenCopy(track) || track.bytes === 0 || track.fileMissing ? mayBeRewritten(track) : true,
  );
  return [...usable.filter(mayBeRewritten), ...usable.filter((track) => !mayBeRewritten(track))];
}

/** The caller takes each track out of `free`. A file is tried again for as long as `isOpen`. */
function* pairsBy(
  rule: Rule,
  files: CatalogueTrack[],
  free: Set<Track>,
  is: Questions,
  isOpen: (file: CatalogueTrack) => boolean,
): Generator<[CatalogueTrack, Track]> {
  const byKey = new Map<string, Set<Track>>();
  for (const track of free) {
    for (const key of rule.keysOfTrack(track, is)) {
      byKey.set(key, (byKey.get(key) ?? new Set<Track>()).add(track));
    }
  }
  for (const file of byKey.size > 0 ? files : []) {
    const candidates = isOpen(file) ? byKey.get(rule.keyOfFile(file)) : undefined;
    let tried = 0;
    for (const track of candidates ?? []) {
      if (!free.has(track)) candidates?.delete(track);
      else if (rule.holds(track, file, is)) yield [file, track];
      else tried++;
      if (tried === maxTried || !isOpen(file)) break;
    }
    if (free.size === 0) return;
  }
}

/** Each cue track or chapter whose whole file was copied to the player by hand, with that copy. */
function partsOfImages(
  files: CatalogueTrack[],
  free: Set<Track>,
  is: Questions,
): [CatalogueTrack, Track][] {
  const foreign = [...free].filter((track) => is.ofUnknownSource(track));
  const byIdentity = new Map(foreign.map((track) => [track.fileIdentity, track]));
  byIdentity.delete(undefined);
  return (byIdentity.size > 0 ? files : []).flatMap((file) => {
    const track = byIdentity.get(spanOf(file.identity)?.image);
    return track ? [[file, track] as [CatalogueTrack, Track]] : [];
  });
}

function matchOf(track: Track, file: CatalogueTrack, rule: Rule, is: Questions): Match {
  const { verdict, reason } = rule;
  const match = { track, verdict, reason, isSource: verdict !== 'similar' };
  if (!mayBeRewritten(track) || track.isAway) return match;
  // Its own file may only be out of reach, and this one its twin.
  if (!isMadeFrom(track, file) && is.faults.atOrAbove(track.origin?.source ?? '')) {
    return { ...match, isSource: false };
  }
  if (hasBrokenCopy(track) || track.fileMissing) {
    return {
      ...match,
      change: 'audio',
      reason: 'Its copy on the player is damaged or cannot be played.',
    };
  }
  if (verdict === 'replaced') return { ...match, change: 'audio' };
  return hasNewTags(match, file, is) ? { ...match, change: 'tags' } : match;
}

function hasNewTags({ track, verdict }: Match, file: CatalogueTrack, is: Questions): boolean {
  // The sheet may be what gave the file its names.
  if (is.faults.ofSheetBeside(pathOf(file.location))) return false;
  const claimHolds = is.claimHolds(track, file);
  if (claimHolds !== undefined) return !claimHolds;
  if (verdict === 'other-tags' || file.untitled || is.taggedAsBefore(track, file)) return false;
  // An export that comes back has the tags that the track has, whatever its first source said.
  if (sameTags({ ...track, rating: 0 }, { ...withoutSoundCheck(file.tags), rating: 0 }))
    return false;
  const hasTitle = isSameName(track.title, file.tags.title);
  const hasNumber = track.trackNumber === file.tags.trackNumber;
  // While its own source is there, another file with its audio has no say over its names.
  return (
    verdict === 'retagged' ||
    (is.withoutSource(track) ? hasTitle || hasNumber || !track.album : hasTitle && hasNumber)
  );
}

/** The last track of an image that has been cut short is the only one that gets shorter. */
function isCutPart(track: Track, file: CatalogueTrack): boolean {
  const [before, now] = [spanOf(track.origin?.identity), spanOf(file.identity)];
  return (
    before !== undefined &&
    now !== undefined &&
    isMadeFrom(track, file) &&
    !hasBrokenCopy(track) &&
    // An identity begins with the length of the audio.
    parseInt(now.image, 36) < parseInt(before.image, 36) &&
    file.durationMs + missedMs < track.durationMs
  );
}

/** A new file succeeds a track if it has that one's file name or song, as another format does. */
function successorsOf(vanished: Track[], newFiles: CatalogueTrack[]): Comparison['successors'] {
  const keysOf = (path: string, part: unknown, { title, artist }: Tags): string[] => [
    ...(part ? [] : [`file ${folderAndStemOf(path)}`]),
    `song ${fold(`${title}\0${artist}`)}`,
  ];
  const keyed = vanished.flatMap((track) =>
    keysOf(track.origin?.source ?? '', track.origin?.part, track).map((key) => ({ key, track })),
  );
  const byKey = groupBy(keyed, ({ key }) => key);
  const successors: Comparison['successors'] = new Map();
  for (const file of newFiles) {
    const keys = keysOf(pathOf(file.location), file.part, file.tags);
    const found = keys.flatMap((key) => byKey.get(key)?.slice(0, maxTried) ?? []);
    const isOfAlbum = ({ track }: { track: Track }): boolean =>
      !track.album || !file.tags.album || isSameAlbum(track, file);
    const best = found.find(isOfAlbum) ?? found[0];
    if (best) successors.set(file.id, { track: best.track, isSameAlbum: isOfAlbum(best) });
  }
  return successors;
}

/** A file that cannot be read has only its name to be known by, after a move or in another format. */
function unreadFilesOf(vanished: Track[], faults: Fault[]): Comparison['unreadFiles'] {
  const nameOf = (path = ''): string => fold(stemOf(fileNameOf(path)));
  const byName = new Map(faults.map(({ path }) => [nameOf(path), path]));
  const unread: Comparison['unreadFiles'] = new Map();
  for (const track of vanished) {
    const path = byName.get(nameOf(track.origin?.source));
    if (path) unread.set(track, path);
  }
  return unread;
}
