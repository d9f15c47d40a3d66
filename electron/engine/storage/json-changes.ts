// The difference between two JSON values, small when few entries of their long arrays differ.

import * as v from 'valibot';
import { CradleError } from '../../../shared/errors.ts';

type Fields = Record<string, unknown>;

/** `[start, count]` takes entries over from the old array. */
type Piece = [number, number] | { value: unknown };

export type Changes =
  { pieces: Piece[] } | { fields: Record<string, Changes>; gone: string[] } | { value: unknown };

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const valueSchema = v.object({ value: v.unknown() });
export const changesSchema: v.GenericSchema<unknown, Changes> = v.union([
  v.object({ pieces: v.array(v.union([v.tuple([count, count]), valueSchema])) }),
  v.object({
    fields: v.record(
      v.string(),
      v.lazy(() => changesSchema),
    ),
    gone: v.array(v.string()),
  }),
  valueSchema,
]);

function hasFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** As they would be after JSON: the order of fields does not count, and undefined ones are absent. */
export function sameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((entry, at) => sameJson(entry, b[at]));
  }
  if (!hasFields(a) || !hasFields(b)) return false;
  for (const field in a) if (!sameJson(a[field], b[field])) return false;
  for (const field in b) if (a[field] === undefined && b[field] !== undefined) return false;
  return true;
}

export function changesBetween(old: unknown, next: unknown): Changes {
  if (Array.isArray(old) && Array.isArray(next)) return { pieces: piecesOf(old, next) };
  if (!hasFields(old) || !hasFields(next)) return { value: next };
  const changed = Object.keys(next).filter(
    (field) => next[field] !== undefined && !sameJson(old[field], next[field]),
  );
  return {
    fields: Object.fromEntries(changed.map((one) => [one, changesBetween(old[one], next[one])])),
    gone: Object.keys(old).filter((field) => next[field] === undefined && old[field] !== undefined),
  };
}

function piecesOf(old: unknown[], next: unknown[]): Piece[] {
  const keyOf = (entry: unknown): unknown =>
    (hasFields(entry) && entry.path) || JSON.stringify(entry);
  const places = new Map(old.map((entry, place) => [keyOf(entry), place]));
  const pieces: Piece[] = [];
  for (const value of next) {
    const place = places.get(keyOf(value));
    const last = pieces.at(-1);
    if (place === undefined || !sameJson(old[place], value)) pieces.push({ value });
    else if (Array.isArray(last) && last[0] + last[1] === place) last[1]++;
    else pieces.push([place, 1]);
  }
  return pieces;
}

/** No array of Cradle's is this long, and a few pieces could otherwise ask for gigabytes. */
const maxEntries = 4_000_000;

/** Leaves `old` as it is. Throws `damaged` if the changes were not made from it. */
export function withChanges(old: unknown, changes: Changes): unknown {
  if ('value' in changes) return changes.value;
  if ('fields' in changes && hasFields(old)) {
    const kept = Object.entries(old).filter(([field]) => !changes.gone.includes(field));
    const changed = Object.entries(changes.fields).map(([field, inner]) => [
      field,
      withChanges(old[field], inner),
    ]);
    return Object.fromEntries([...kept, ...changed]);
  }
  if ('pieces' in changes && Array.isArray(old)) {
    const runs = changes.pieces.filter((piece) => Array.isArray(piece));
    const fits = runs.every(([start, length]) => start + length <= old.length);
    if (fits && runs.reduce((sum, [, length]) => sum + length, 0) <= maxEntries) {
      return changes.pieces.flatMap((piece): unknown[] =>
        Array.isArray(piece) ? old.slice(piece[0], piece[0] + piece[1]) : [piece.value],
      );
    }
  }
  throw new CradleError('damaged', 'Its changes do not fit the state.');
}
