// Which of the wanted tracks have to be written, and which cannot be.

import { isOnlyFrom } from '../../../shared/claims.ts';
import type { Fault } from '../../../shared/errors.ts';
import type { LevelMode, Track } from '../../../shared/model.ts';
import { extensionOf } from '../../../shared/names.ts';
import { pickTags, type Category, type Tags } from '../../../shared/tags.ts';
import { audioExtensions } from '../audio/extensions.ts';
import { pathOf } from '../audio/location.ts';
import type { PlayerFacts } from '../players/facts.ts';
import { release } from '../release.ts';
import type { Refusal } from '../storage/state-schema.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Levelling } from '../types/job.ts';
import { libraryIdsOf, type Comparison, type Match } from '../types/match.ts';
import type { Wanted, WantedAlbum } from '../types/wanted.ts';
import { isCopyOf, lyricsBytesOf, reasonToRenewCover } from './extras.ts';
import { gainsOf, levellingOf, reasonToLevel, type Copy } from './level.ts';
import { reasonToAdd, reasonToUpdate } from './reasons.ts';
import { exceeds, transferOf, type Size } from './size.ts';

/** What a request says of the tracks that it brings. */
export interface TransferOptions {
  bitrate?: number;
  folder?: string;
  category?: Category;
  /** Absent: new copies are not levelled, and those on the player stay as they are. */
  level?: LevelMode;
  /** By id in the catalogue: where a track that comes back from the bin has lain. */
  formerPaths?: Map<string, string>;
}

/** A wanted track that the player lacks, or has out of date. */
export interface Need extends Size {
  source: CatalogueTrack;
  wanted: WantedAlbum;
  /** Equal for the duplicates of one track, of which only one is written. */
  key: string;
  /** The track that it brings up to date. */
  from?: Track;
  /** `from` has the right audio, at the right rate. */
  isRetag: boolean;
  /** Why it is written, as a sentence. */
  reason: string;
  level?: Levelling;
  /** In place of the source's: a copy that is only made again keeps what was edited on the player. */
  tags?: Tags;
}

export interface Needs {
  /** For each wanted album, in the same order. */
  albums: Need[][];
  /** Wanted files that cannot be brought. */
  faults: Fault[];
  /** Those files, and the ones that a fill passes over. */
  failed: CatalogueTrack[];
  /** Those of the stored refusals that still hold. */
  refusals: Refusal[];
}

/** More than tags and estimating add to a file's size. */
const maxTagBytes = 150_000;
const gainTagBytes = 512;
const maxFatFileBytes = 2 ** 32 - 1;

export function needsOf(
  facts: PlayerFacts,
  comparison: Comparison,
  { albums }: Wanted,
  options: TransferOptions,
): Needs {
  const { rules, model, state } = facts;
  const { bitrate } = options;
  const { matches, duplicates, cutShort } = comparison;
  const libraries = libraryIdsOf(comparison);
  const isSync = libraries.length > 0;
  // Adding a file by hand is the way to try it again.
  const refused = isSync ? (state?.refusals ?? []).filter((one) => one.release === release) : [];
  const refusalsByFile = new Map(refused.map((one) => [`${one.identity}/${one.stamp}`, one]));
  const faults: Fault[] = [];
  const failed: CatalogueTrack[] = [];
  const refusals = new Set<Refusal>();

  function needOf(source: CatalogueTrack, wanted: WantedAlbum): Need | undefined {
    const { id, location } = source;
    const match = matches.get(id);
    const { track: from, change } = match ?? {};
    const isTooLarge =
      from &&
      !from.isAway &&
      isOnlyFrom(from, libraries) &&
      exceeds(from.origin?.bitrate ?? 0, bitrate);
    const category = options.category ?? source.category;
    const copy = { source, album: wanted.album, category, from };
    const renewal = match && reasonToRenew(facts, comparison, match, copy, options.level);
    if (from && !change && !isTooLarge && !renewal) return undefined;
    const keepsRate = from && change !== 'audio' && !isTooLarge;
    // An adopted file is retagged where it is, whatever the library's file is like.
    const isAdopted = Boolean(keepsRate && from.origin?.foreign);
    const { converted, bitrate: oldBitrate } = from?.origin ?? {};
    const size = transferOf(
      source,
      rules,
      keepsRate ? (converted && oldBitrate) || undefined : bitrate,
    );
    const refusal =
      refused.length > 0 ? refusalsByFile.get(`${source.identity}/${source.stamp}`) : undefined;
    if (refusal) refusals.add(refusal);
    const fault = cutShort.get(id)?.fault ?? refusal ?? oversize(size);
    if (!fault) {
      const key = from ? `track ${from.id}` : (duplicates.get(id) ?? id);
      // A copy that another player had converted is replaced by its larger source.
      const outgrows =
        model.capabilities.tagsInFiles &&
        !isAdopted &&
        size.bytes > (from?.bytes ?? 0) + maxTagBytes;
      const isRetag = Boolean(keepsRate) && !renewal && !outgrows;
      const reason = !match
        ? reasonToAdd(wanted, isSync)
        : change
          ? [reasonToUpdate(match, source), renewal].filter(Boolean).join(' ')
          : (renewal ??
            `It is made smaller, from ${match.track.origin?.bitrate} to ${bitrate} kbit/s.`);
      const isConverted = size.bitrate !== undefined;
      const level = levellingOf({ isConverted, ...copy }, model.capabilities, options.level);
      return {
        source,
        wanted,
        key,
        from,
        isRetag,
        reason,
        bitrate: size.bitrate,
        bytes: size.bytes + (level ? gainTagBytes : 0) + (from ? 0 : lyricsBytesOf(source, facts)),
        level,
        tags: from && !change ? pickTags({ ...from, ...gainsOf(source.tags) }) : undefined,
      };
    }
    failed.push(source);
    const { code, message, remedy } = fault;
    // A fill passes over a file that it cannot bring, unless its track is on the player.
    if (!wanted.isFill || from) faults.push({ code, message, remedy, path: pathOf(location) });
    return undefined;
  }

  const needs = albums.map((wanted) =>
    wanted.tracks.flatMap((track) => needOf(track, wanted) ?? []),
  );
  return { albums: needs, faults, failed, refusals: refused.filter((one) => refusals.has(one)) };
}

/** Why a copy that has the right audio is written again all the same, as a sentence. */
function reasonToRenew(
  facts: PlayerFacts,
  comparison: Comparison,
  match: Match,
  copy: Omit<Copy, 'isConverted'>,
  asked?: LevelMode,
): string | undefined {
  const { track: from } = match;
  const { source } = copy;
  if (from.origin?.identity !== source.identity || !isCopyOf(match, source, comparison)) {
    return undefined;
  }
  const isConverted = Boolean(from.origin.converted);
  const extension =
    source.format.container === 'mpeg' || isConverted ? 'mp3' : extensionOf(from.path);
  if (extension !== 'mp3' && audioExtensions.has(extension) && !facts.rules.plays(source.format)) {
    return 'The player skips this kind of file, so it is converted.';
  }
  const isSync = comparison.libraries.length > 0;
  return (
    (asked &&
      reasonToLevel({ ...copy, from, isConverted }, facts.model.capabilities, { asked, isSync })) ??
    reasonToRenewCover(from, source, facts)
  );
}

function oversize({ bytes }: Size): Fault | undefined {
  if (bytes <= maxFatFileBytes) return undefined;
  return { code: 'limit', message: 'A player cannot hold a file of 4 GiB or more.' };
}
