import { basename } from 'node:path';
import type { Fault } from '../../../../shared/errors.ts';
import type { PcmHeader } from '../../../../shared/formats/pcm/format.ts';
import type { FoundBy, SoughtFile } from '../../../../shared/formats/protools/opened.ts';
import type { AudioFile } from '../../../../shared/formats/protools/session.ts';
import { groupBy } from '../../../../shared/lists.ts';
import { fold } from '../../../../shared/names.ts';

/** A file on disk, with its header or the reason that it has none. */
export interface DiskFile {
  path: string;
  header?: PcmHeader;
  fault?: Fault;
}

export interface Match extends DiskFile {
  by: FoundBy;
}

/** The `l` of `Piano.L.wav`, or nothing for a file that is not named as one channel of several. */
function channelEndingOf(name: string): string {
  return /\.(l|r|c|lc|rc|ls|rs|cs|s|lss|rss|lsr|rsr|lfe)(\.\w+)?$/.exec(fold(name))?.[1] ?? '';
}

/** The ids that the session gives to several channels of one recording, each in a file of its own. */
export function splitIdsOf(files: AudioFile[]): Set<string | undefined> {
  const isSplit = (group: AudioFile[]): boolean =>
    new Set(group.map(({ name }) => channelEndingOf(name))).size > 1;
  const groups = [...groupBy(files, ({ id }) => id)];
  return new Set(groups.filter(([id, group]) => id && isSplit(group)).map(([id]) => id));
}

/** Those of `candidates` that are named as the same channel as `file`. */
export function ofSameChannel(file: AudioFile, candidates: DiskFile[]): DiskFile[] {
  const ending = channelEndingOf(file.name);
  return candidates.filter(({ path }) => channelEndingOf(basename(path)) === ending);
}

/**
 * The best of `usual`, which have the file's name and place, and of `others`. Copies share an id,
 * so the name decides between them. The earlier of two equals wins.
 */
export function bestMatch(
  file: AudioFile,
  usual: DiskFile[],
  others: DiskFile[],
): Match | undefined {
  const hasName = ({ path }: DiskFile): boolean => fold(basename(path)) === fold(file.name);
  const hasId = ({ header }: DiskFile): boolean =>
    Boolean(header?.id && file.id?.endsWith(header.id));
  const hasLength = ({ header }: DiskFile): boolean =>
    header?.frames === file.length && header.channels === file.channels;
  const isAnotherRecording = (one: DiskFile): boolean =>
    one.header !== undefined &&
    (one.header.channels !== file.channels || Boolean(one.header.id && file.id && !hasId(one)));

  const ranksOf = (among: DiskFile[]): [FoundBy, DiskFile | undefined][] => [
    ['id', among.find((one) => hasId(one) && hasName(one))],
    ['id', among.find(hasId)],
    ['name and length', among.find(hasName)],
  ];
  const fitting = [...usual, ...others].filter(hasLength);
  const ranked: [FoundBy, DiskFile | undefined][] = [
    ...ranksOf(fitting.filter((one) => !flawOf(file, one))),
    ...ranksOf(fitting),
    ['name', usual.find((one) => !isAnotherRecording(one))],
  ];
  const [by, found] = ranked.find(([, one]) => one) ?? [];
  return by && found && { ...found, by };
}

/** Why a file on disk cannot give all of the audio that the session expects of it. */
export function flawOf({ length }: AudioFile, { header }: DiskFile): SoughtFile['flaw'] {
  if (!header) return 'unreadable';
  if (header.storedFrames === 0 && length > 0) return 'empty';
  if (header.storedFrames < header.frames) return 'cut short';
  return header.frames === length ? undefined : 'of another length';
}

/** Whether no search could turn up a better match. Ids are known only in WAV files. */
export function isCertain(file: AudioFile, match: Match | undefined): boolean {
  if (match && flawOf(file, match)) return false;
  const canHaveId = file.id !== undefined && match?.header?.container === 'wav';
  return match?.by === 'id' || (match?.by === 'name and length' && !canHaveId);
}
