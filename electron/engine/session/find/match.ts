import { basename } from 'node:path';
import type { Fault } from '../../../../shared/errors.ts';
import type { PcmHeader } from '../../../../shared/formats/pcm/format.ts';
import type { FoundBy } from '../../../../shared/formats/protools/opened.ts';
import type { AudioFile } from '../../../../shared/formats/protools/session.ts';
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

  const fitting = [...usual, ...others].filter(hasLength);
  const ranked: [FoundBy, DiskFile | undefined][] = [
    ['id', fitting.find((one) => hasId(one) && hasName(one))],
    ['id', fitting.find(hasId)],
    ['name and length', fitting.find(hasName)],
    ['name', usual.find((one) => !isAnotherRecording(one))],
  ];
  const [by, found] = ranked.find(([, one]) => one) ?? [];
  return by && found && { ...found, by };
}

/** Whether no search could turn up a better match. Ids are known only in WAV files. */
export function isCertain(file: AudioFile, match: Match | undefined): boolean {
  const canHaveId = file.id !== undefined && match?.header?.container === 'wav';
  return match?.by === 'id' || (match?.by === 'name and length' && !canHaveId);
}
