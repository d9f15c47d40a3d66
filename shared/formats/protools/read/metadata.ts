import { CradleError } from '../../../errors.ts';
import { BlockFinder } from '../blocks.ts';
import { Cursor } from '../cursor.ts';
import { isDamage } from '../layouts/field.ts';
import * as layouts from '../layouts/settings.ts';
import { text } from '../layouts/values.ts';
import { maxNesting } from '../limits.ts';
import type { MetadataField } from '../session.ts';
import type { SessionReader } from './session-reader.ts';

// Node and browsers share it; the ECMAScript library leaves it out.
declare function atob(base64: string): string;

export const metadataName = 'sessionMetadataBase64';
export const valueKinds = { text: 0, record: 3 };

const names: Record<string, string> = {
  title: 'Title',
  TPE1: 'Artist',
  contributor: 'Contributors',
  location: 'Location',
};

export function readMetadata(reader: SessionReader): MetadataField[] {
  const entry = reader
    .readAll(layouts.metadataList, layouts.metadata)
    .find(({ name }) => name === metadataName);
  if (!entry?.encodedRecord) return [];
  const fields: MetadataField[] = [];
  try {
    const finder = new BlockFinder(fromBase64(entry.encodedRecord), reader.cursor.order);
    for (const [key, values] of readRecord(new Cursor(finder, reader.limits), 0)) {
      const ending = key.slice(key.lastIndexOf(':') + 1);
      const name = Object.hasOwn(names, ending) ? names[ending] : undefined;
      fields.push({ name: name ?? ending, key: key.replaceAll('\t', '/'), values });
    }
  } catch (error) {
    if (!isDamage(error)) throw error;
    const block = reader.top(layouts.metadataList);
    if (block) reader.reject(layouts.metadataList, block);
  }
  return fields;
}

function fromBase64(encoded: string): Uint8Array {
  let letters: string;
  try {
    letters = atob(encoded.replace(/[\r\n]/g, ''));
  } catch {
    throw new CradleError('damaged', 'It is not Base64.');
  }
  return new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
}

function* readRecord(cursor: Cursor, depth: number): Generator<[key: string, values: string[]]> {
  for (let left = cursor.skip(4).u32(); left > 0; left--) {
    cursor.limits.records.spend(1);
    const key = text.read(cursor);
    const kind = cursor.u32();
    if (kind === valueKinds.text) yield [key, [text.read(cursor)]];
    else if (kind === valueKinds.record && depth < maxNesting) {
      yield [key, [...readRecord(cursor, depth + 1)].flatMap(([, values]) => values)];
    } else throw new CradleError('damaged', 'It holds a value of an unknown kind.');
  }
}
