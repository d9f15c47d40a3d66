import * as v from 'valibot';
import { CradleError } from '../../../shared/errors.ts';

/** Each turns the JSON of the version that is its key into that of the next. */
export type Migrations = Record<number, (old: never) => unknown>;

/**
 * Parses one of Cradle's own JSON files. Throws `newer-version` or `damaged`. An older version
 * that has no migration is held against `schema` as it is.
 */
export function decodeVersioned<Schema extends v.GenericSchema>(
  bytes: Uint8Array,
  schema: Schema,
  version: number,
  migrations: Migrations = {},
): v.InferOutput<Schema> {
  let value: { version?: unknown } | null;
  try {
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
    // An editor may have put a byte order mark in front.
    value = JSON.parse(text.trimStart()) as typeof value;
  } catch {
    throw new CradleError('damaged', 'It is not whole JSON.');
  }
  if (typeof value?.version === 'number' && value.version > version) {
    throw new CradleError('newer-version', 'A newer Cradle wrote it.', {
      remedy: 'Update Cradle to change this player.',
    });
  }
  const result = v.safeParse(schema, migrated(value, migrations), { abortEarly: true });
  if (result.success) return result.output;
  const field = v.getDotPath(result.issues[0]) ?? 'content';
  throw new CradleError('damaged', `Its ${field} is not what Cradle writes.`);
}

function migrated(value: { version?: unknown } | null, migrations: Migrations): unknown {
  const from = value?.version;
  if (typeof from !== 'number') return value;
  try {
    return Object.entries(migrations)
      .filter(([version]) => Number(version) >= from)
      .reduce<unknown>((old, [, migrate]) => migrate(old as never), value);
  } catch {
    throw new CradleError('damaged', 'Its content is not what Cradle writes.');
  }
}
