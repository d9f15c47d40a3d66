// A job's plan and outcome, as lines for a person.

import { pastTense, tallyOf } from '../../shared/job-words.ts';
import type { Change, ListChange, Outcome, Plan, RatingChange } from '../../shared/jobs.ts';
import { groupBy } from '../../shared/lists.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { columns } from './terminal.ts';

const listTenses: Record<ListChange['action'], string> = {
  create: 'made',
  change: 'changed',
  delete: 'removed',
};

export function findingLines({ findings }: Plan): string[] {
  return findings.map(
    ({ path, message, repair }) => `${path}: ${message} Repair: ${repair ?? 'none possible.'}`,
  );
}

export function planLines(plan: Plan): string[] {
  if (plan.idle) return [summaryOf(plan, plan, 'Nothing to do')];
  const rowsOf = (changes: Change[]): string[] =>
    columns(changes.map((change) => [change.action, ...cellsOf(change)]));
  return [
    ...(plan.request.kind === 'sync' ? byAlbum(plan.changes, rowsOf) : rowsOf(plan.changes)),
    ...plan.listChanges.map(({ name, action }) => `list ${name} (${action})`),
    ...plan.ratings.map(ratingLine),
    `Dry run. ${totalsOf(plan)}${formatBytes(plan.freeBytesAfter)} would be free.`,
  ];
}

export function outcomeLines(plan: Plan, outcome: Outcome): string[] {
  const rows = outcome.changes.map((change) => [pastTense[change.action], ...cellsOf(change)]);
  if (outcome.status !== 'done') return [...columns(rows), summaryOf(plan, outcome, 'Stopped')];
  return [
    ...columns(rows),
    ...plan.listChanges.map(({ name, action }) => `${listTenses[action]} list ${name}`),
    ...plan.ratings.map(ratingLine),
    summaryOf(plan, outcome, plan.idle ? 'Nothing to do' : 'Done'),
  ];
}

/** Removals first, since they are what a preview is read for. */
function byAlbum(changes: Change[], rowsOf: (changes: Change[]) => string[]): string[] {
  const headingOf = ({ albumArtist, artist, album }: Change): string =>
    [albumArtist || artist, album || 'Unknown Album'].filter(Boolean).join(' - ');
  return [true, false].flatMap((isRemoval) => {
    const some = changes.filter(({ action }) => (action === 'remove') === isRemoval);
    return [...groupBy(some, headingOf)].flatMap(([heading, album]) => [
      `${heading}:`,
      ...rowsOf(album),
    ]);
  });
}

function cellsOf({ action, track, title, conversion, reason, onlyCopy, toBin }: Change): string[] {
  const fate = toBin
    ? 'no other copy known, so it goes to the bin'
    : onlyCopy
      ? 'no other copy known'
      : '';
  // That a track is new needs no explaining.
  const why = action === 'add' || action === 'export' ? '' : reason;
  return [track, title, [why, conversion, fate && `(${fate})`].filter(Boolean).join(' ')];
}

function ratingLine({ title, rating, to, overrules }: RatingChange): string {
  const conflict =
    overrules === undefined ? '' : `; this is later than the ${to}’s ${countOf(overrules, 'star')}`;
  return `rating of ${title}: ${countOf(rating, 'star')} to the ${to}${conflict}`;
}

function totalsOf({ changes, skipped }: Plan): string {
  const written = changes.filter(({ action }) => action !== 'remove');
  const parts = [
    ...tallyOf(changes),
    ...(written.length > 0
      ? [`${formatBytes(written.reduce((sum, { bytes }) => sum + bytes, 0))} written`]
      : []),
    ...(skipped.length > 0 ? [`${skipped.length} skipped`] : []),
  ];
  return parts.length > 0 ? `In all: ${parts.join(', ')}. ` : '';
}

function summaryOf(plan: Plan, { changes, skipped }: Plan | Outcome, verdict: string): string {
  const parts = tallyOf(changes);
  if (plan.present.length > 0) parts.push(`${countOf(plan.present.length, 'track')} already there`);
  if (skipped.length > 0) parts.push(`${skipped.length} skipped`);
  return parts.length > 0 ? `${verdict}: ${parts.join(', ')}.` : `${verdict}.`;
}
