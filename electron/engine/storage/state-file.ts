// Cradle's state on one volume: `state.json`, and beside a large one a small file of its changes.

import { crc32 } from 'node:zlib';
import * as v from 'valibot';
import { CradleError, toFault, type Fault } from '../../../shared/errors.ts';
import { asciiOf } from '../../../shared/formats/binary/ascii.ts';
import { cradleFolder, removeFiles, replaceFile } from './durable.ts';
import { changesBetween, changesSchema, sameJson, withChanges } from './json-changes.ts';
import { readWhole } from './lookup.ts';
import { stateSchema, stateVersion, type State } from './state-schema.ts';
import { fromVersion1, version1Schema } from './state-version-1.ts';
import { fromVersion2, version2Schema } from './state-version-2.ts';
import { decodeVersioned } from './versioned.ts';
import type { Volume } from './volume.ts';

export const statePath = `${cradleFolder}/state.json`;
const maxStateBytes = 128e6;

/** Each has a new number, so that a cut while it is written leaves the one before. */
const changesName = /^state-changes-(\d+)\.json$/;
const changesVersion = 1;
const changesFileSchema = v.object({ stateChecksum: v.number(), changes: changesSchema });

/** A state below this size is written whole. */
const largeStateBytes = 128e3;
/** A job that changes more than this writes the whole state, so that later edits stay cheap. */
const maxStepBytes = 32e3;
const maxChangesBytes = 200e3;

const anyVersionSchema = v.variant('version', [stateSchema, version2Schema, version1Schema]);
const soundSchema = v.object({
  ...stateSchema.entries,
  tracks: v.custom<State['tracks']>(Array.isArray),
});

/** With neither `state` nor `fault`, the file is missing. With both, its latest changes are. */
export interface StateFile {
  state?: State;
  /** Of `state.json`. */
  bytes?: Uint8Array;
  fault?: Fault;
  /** What `state.json` holds by itself, if it is of the present version. */
  base?: State;
  /** The file of changes that is part of `state`. */
  changes?: Uint8Array;
}

function upToDate(state: v.InferOutput<typeof anyVersionSchema>): State {
  if (state.version === stateVersion) return state;
  return fromVersion2(state.version === 1 ? fromVersion1(state) : state);
}

export function decodeState(bytes: Uint8Array): State {
  return upToDate(decodeVersioned(bytes, anyVersionSchema, stateVersion));
}

/** It starts with a checksum, so that its first bytes tell whether it has been written anew. */
export function encodeState(state: State): Uint8Array {
  const text = JSON.stringify(state);
  return Buffer.from(`{"checksum":${crc32(text)},${text.slice(1)}`);
}

/** Checking thousands of tracks field by field takes long, and a right checksum makes it needless. */
function schemaFor(bytes: Uint8Array): typeof anyVersionSchema | typeof soundSchema {
  if (bytes.length < largeStateBytes) return anyVersionSchema;
  const start = /^\{"checksum":(\d+),(?="version":(\d+),)/.exec(asciiOf(bytes.subarray(0, 64)));
  const [head = '', checksum, version] = start ?? [];
  const isSound = Number(checksum) === crc32(bytes.subarray(head.length), crc32('{'));
  return isSound && Number(version) === stateVersion ? soundSchema : anyVersionSchema;
}

export function checksumOfState({ bytes, changes }: StateFile): number {
  return crc32(changes ?? '', crc32(bytes ?? ''));
}

/** The newest first. */
export async function changesPaths(volume: Volume): Promise<string[]> {
  return (await volume.list(cradleFolder))
    .filter(({ name, kind }) => kind === 'file' && changesName.test(name))
    .map(({ name }) => name)
    .sort((a, b) => numberOf(b) - numberOf(a))
    .map((name) => `${cradleFolder}/${name}`);
}

function numberOf(path = ''): number {
  return Number(/(\d+)\.json$/.exec(path)?.[1] ?? 0);
}

export async function readStateFile(volume: Volume): Promise<StateFile> {
  let bytes: Uint8Array | undefined;
  try {
    if (!(await volume.sizeOf(statePath))) return {};
    bytes = await readWhole(volume, statePath, maxStateBytes);
    const base = decodeVersioned(bytes, schemaFor(bytes), stateVersion);
    if (base.version !== stateVersion) return { bytes, state: upToDate(base) };
    if (bytes.length < largeStateBytes) return { bytes, base, state: base };
    return await withLatestChanges(volume, bytes, base);
  } catch (error) {
    if (!(error instanceof CradleError)) throw error;
    return { bytes, fault: toFault(error, statePath) };
  }
}

async function withLatestChanges(
  volume: Volume,
  bytes: Uint8Array,
  base: State,
): Promise<StateFile> {
  for (const path of await changesPaths(volume)) {
    if (!(await volume.sizeOf(path))) continue;
    try {
      const changes = await readWhole(volume, path, maxChangesBytes);
      const file = decodeVersioned(changes, changesFileSchema, changesVersion);
      // Otherwise the state has been written whole since, and holds these changes.
      if (file.stateChecksum !== crc32(bytes)) break;
      return { bytes, base, changes, state: checked(withChanges(base, file.changes), base) };
    } catch (error) {
      if (!(error instanceof CradleError)) throw error;
      // The lost changes may have said of any track that it is to stay, so none is a sync's to remove.
      const tracks = base.tracks.map((track) =>
        track.origin ? { ...track, origin: { ...track.origin, byHand: true } } : track,
      );
      return { bytes, state: { ...base, tracks }, fault: toFault(error, path) };
    }
  }
  return { bytes, base, state: base };
}

/** The tracks that come from `base` have been checked already, and they are nearly all of it. */
function checked(changed: unknown, base: State): State {
  const known = new Set<unknown>(base.tracks);
  const { tracks } = (changed ?? {}) as { tracks?: unknown };
  const news = Array.isArray(tracks) && tracks.filter((track) => !known.has(track));
  if (v.is(stateSchema, { ...(changed as object), tracks: news })) return changed as State;
  throw new CradleError('damaged', 'Its content is not what Cradle writes.');
}

/** Makes the volume say `state`, where it said `before`. Writes nothing if the two are the same. */
export async function writeStateFile(
  volume: Volume,
  before: StateFile,
  state: State,
): Promise<StateFile> {
  if (before.base && sameJson(before.state, state)) return before;
  const earlier = await changesPaths(volume);
  const changes = smallChanges(before, state);
  const written = changes
    ? { ...before, state, changes }
    : { state, base: state, bytes: encodeState(state) };
  const path = changes
    ? `${cradleFolder}/state-changes-${numberOf(earlier[0]) + 1}.json`
    : statePath;
  await replaceFile(volume, path, changes ?? (written.bytes as Uint8Array));
  await removeFiles(volume, earlier);
  return written;
}

function smallChanges({ base, bytes, changes }: StateFile, state: State): Uint8Array | undefined {
  if (!base || !bytes || bytes.length < largeStateBytes) return undefined;
  const file = { stateChecksum: crc32(bytes), changes: changesBetween(base, state) };
  const next = Buffer.from(JSON.stringify({ version: changesVersion, ...file }));
  const maxBytes = Math.min(maxChangesBytes, (changes?.length ?? 0) + maxStepBytes);
  return next.length <= maxBytes ? next : undefined;
}
