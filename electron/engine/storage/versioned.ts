import * as v from 'valibot';
import { CradleError } from '../../../shared/errors.ts';

/** Parses one of Cradle's own JSON files. Throws `newer-version` or `damaged`. */
export function decodeVersioned<Schema extends v.GenericSchema>(
  bytes: Uint8Array,
  schema: Schema,
  version: number,
): v.InferOutput<Schema> {
  let value: { version?: unknown } | null;
  try {
    value = JSON.parse(
      Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(),
    ) as typeof value;
  } catch {
    throw new CradleError('damaged', 'It is not whole JSON.');
  }
  if (typeof value?.version === 'number' && value.version > version) {
    throw new CradleError('newer-version', 'A newer Cradle wrote it.', {
      remedy: 'Update Cradle to change this player.',
    });
  }
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const field = v.getDotPath(result.issues[0]) ?? 'content';
  throw new CradleError('damaged', `Its ${field} is not what Cradle writes.`);
}
