import * as v from 'valibot';
import { CradleError, toFault, type Fault } from '../../../shared/errors.ts';
import { cradleFolder } from './durable.ts';
import { readWhole } from './lookup.ts';
import { stateSchema, stateVersion, type State } from './state-schema.ts';
import { fromVersion1, version1Schema } from './state-version-1.ts';
import { fromVersion2, version2Schema } from './state-version-2.ts';
import { decodeVersioned } from './versioned.ts';
import type { Volume } from './volume.ts';

export type { State };

export const statePath = `${cradleFolder}/state.json`;
const maxStateBytes = 128e6;

const anyVersionSchema = v.variant('version', [stateSchema, version2Schema, version1Schema]);

/** With neither `state` nor `fault`, the file is missing. */
export interface StateFile {
  state?: State;
  bytes?: Uint8Array;
  fault?: Fault;
}

export function decodeState(bytes: Uint8Array): State {
  const state = decodeVersioned(bytes, anyVersionSchema, stateVersion);
  if (state.version === stateVersion) return state;
  return fromVersion2(state.version === 1 ? fromVersion1(state) : state);
}

export function encodeState(state: State): Uint8Array {
  return Buffer.from(JSON.stringify(state));
}

export async function readState(volume: Volume): Promise<StateFile> {
  let bytes: Uint8Array | undefined;
  try {
    if (!(await volume.sizeOf(statePath))) return {};
    bytes = await readWhole(volume, statePath, maxStateBytes);
    return { bytes, state: decodeState(bytes) };
  } catch (error) {
    if (!(error instanceof CradleError)) throw error;
    return { bytes, fault: toFault(error, statePath) };
  }
}

export function newState(model: State['model']): State {
  const identity = Math.random().toString(36).slice(2) + Date.now().toString(36);
  return {
    version: stateVersion,
    identity,
    model,
    settings: {},
    libraries: [],
    syncedLists: [],
    tracks: [],
  };
}
