import { dirname, relative, resolve } from 'node:path';
import { toError, type Fault } from '../../../shared/errors.ts';
import { summaryOf } from '../../../shared/formats/protools/compare/changes.ts';
import { compareSessions } from '../../../shared/formats/protools/compare/compare.ts';
import {
  isBeyondReading,
  type Recovery,
  type Version,
} from '../../../shared/formats/protools/opened.ts';
import {
  describeLosses,
  doubtfulDates,
  doubtsAbout,
  formatDate,
  formatLength,
  stateOfVersion,
} from '../../../shared/formats/protools/words.ts';
import { countOf } from '../../../shared/units.ts';
import { readSession } from '../../engine/session/session-file.ts';
import { findRecovery, listVersions } from '../../engine/session/versions/versions.ts';
import { printJson } from '../json.ts';
import { withProgress } from '../progress.ts';
import { columns, fail, print, say } from '../terminal.ts';

const seeVersions = 'Add --versions for the details.';

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

/** From the folder of the session that was named. */
const pathFrom = (file: string, path: string): string => relative(dirname(resolve(file)), path);

export async function showVersions(file: string, json = false): Promise<void> {
  const found = await withProgress((task) => listVersions(file, task));
  const { versions, areDatesDoubtful } = found;
  const own = versions.find(({ path }) => path === resolve(file));
  const rowOf = (version: Version): string[] => [
    version === own ? '>' : '',
    formatDate(version.savedAt),
    version.name,
    stateOfVersion(version),
    version.summary,
  ];
  if (json) printJson(found);
  else {
    print([
      `${countOf(versions.length, 'version')}, oldest first`,
      ...columns(versions.map(rowOf)),
      ...(areDatesDoubtful ? ['', doubtfulDates] : []),
      ...(own?.damaged ? ['', ...wayBack(file, found, true)] : []),
      ...takeLines(file, found),
    ]);
  }
  if (own?.damaged) fail(own.fault ?? { code: 'damaged', path: file, message: 'It is damaged.' });
}

/** Lists what has changed since `other`. */
export async function showChanges(file: string, other: string, json = false): Promise<void> {
  const [after, before] = [await readSession(file), await readSession(other)];
  const changes = compareSessions(before, after);
  const warnings = [
    { path: other, message: describeLosses(before).join(' ') },
    { path: file, message: describeLosses(after).join(' ') },
  ].filter(({ message }) => message !== '');
  if (json) printJson({ from: resolve(other), to: resolve(file), changes, warnings });
  else if (changes.length === 0) print([summaryOf(changes)]);
  else {
    const heading = `${countOf(changes.length, 'change')} from ${other} to ${file}`;
    print([heading, ...indented(changes.map(({ text }) => text))]);
  }
  for (const warning of warnings) fail({ code: 'damaged', ...warning });
}

/** For a session that is damaged. A failure to look around must not hide the session's own. */
export function recoveryOf(file: string): Promise<Recovery | undefined> {
  return withProgress((task) => findRecovery(file, task)).catch(() => undefined);
}

/** For a session of which nothing can be read: its fault, with a whole version as the remedy. */
export async function withWayBack(file: string, fault: Fault): Promise<Error> {
  const recovery = isBeyondReading(fault) ? await recoveryOf(file) : undefined;
  if (!recovery?.newestWhole) return toError(fault);
  const remedy = [fault.remedy, ...wayBack(file, recovery, false), seeVersions].filter(Boolean);
  return toError({ ...fault, remedy: remedy.join(' ') });
}

export function sayWayBack(file: string, recovery: Recovery | undefined): void {
  if (!recovery) return;
  for (const line of wayBack(file, recovery, false)) say(line);
  const { length } = recovery.lostTakes;
  if (length > 0)
    say(`The project’s folder has ${countOf(length, 'unused recording')}: perhaps lost takes.`);
  if (recovery.newestWhole || length > 0) say(seeVersions);
}

function wayBack(file: string, recovery: Recovery, inFull: boolean): string[] {
  if (!recovery.newestWhole) return ['Cradle found no whole version of this session beside it.'];
  const { path, savedAt, lacks } = recovery.newestWhole;
  const lacking = inFull
    ? ['It lacks these changes:', ...indented(lacks.map(({ text }) => text))]
    : [`It lacks ${countOf(lacks.length, 'change')}: ${summaryOf(lacks)}`];
  return [
    `The newest whole version is ${pathFrom(file, path)}, saved ${formatDate(savedAt)}.`,
    ...(lacks.length > 0 ? lacking : []),
    ...doubtsAbout(recovery),
  ];
}

function takeLines(file: string, { lostTakes, newestWhole, areDatesDoubtful }: Recovery): string[] {
  if (lostTakes.length === 0) return [];
  const version = newestWhole ? 'the newest whole version' : 'this session';
  const rows = lostTakes.map(({ path, recordedAt, length, sampleRate, timecode }) => [
    formatDate(recordedAt),
    pathFrom(file, path),
    formatLength(length, sampleRate),
    timecode ? `at ${timecode}` : '',
  ]);
  return [
    '',
    `${areDatesDoubtful ? 'Perhaps recorded' : 'Recorded'} after ${version}, and not in it`,
    ...indented(columns(rows)),
  ];
}
