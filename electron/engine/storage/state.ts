import * as v from 'valibot';
import { CradleError, toFault, type Fault } from '../../../shared/errors.ts';
import type { Track } from '../../../shared/model.ts';
import { modelIds } from '../../../shared/player-models.ts';
import { bitrates } from '../../../shared/audio-format.ts';
import { cradleFolder } from './durable.ts';
import { readWhole } from './lookup.ts';
import { isTrack } from './stored-track.ts';
import { decodeVersioned } from './versioned.ts';
import type { Volume } from './volume.ts';

export const statePath = `${cradleFolder}/state.json`;
const stateVersion = 1;
const maxStateBytes = 128e6;

const text = v.string();
const number = v.number();

export const storedTracks = v.custom<Track[]>(
  (value) => Array.isArray(value) && value.every(isTrack),
);

const stateSchema = v.object({
  version: v.literal(stateVersion),
  // It names a folder on the computer.
  identity: v.pipe(text, v.regex(/^[0-9a-z-]{1,64}$/)),
  model: v.picklist(modelIds),
  settings: v.object({
    bitrate: v.optional(v.picklist<number[]>([...bitrates])),
    sync: v.optional(
      v.object({ library: text, only: v.optional(v.array(text)), delete: v.boolean() }),
    ),
  }),
  /** The lists that a sync made from playlist files, as it left them. */
  syncedLists: v.array(v.object({ file: text, name: text, tracks: v.array(text) })),
  /** Lists that a job was still filling when it stopped. Running it again may replace them. */
  unfinishedLists: v.optional(v.array(text)),
  driver: v.optional(v.unknown()),
  tracks: storedTracks,
  /** Stored ahead of a commit, so that an interrupted one can be told from a change by hand. */
  journal: v.optional(
    v.object({
      arriving: v.array(
        v.object({
          temporary: text,
          track: v.custom<Track>(isTrack),
          checksum: v.optional(number),
        }),
      ),
      leaving: v.array(v.object({ id: text, path: text, bytes: number })),
    }),
  ),
});

/** What a player cannot store itself. See docs/formats/cradle.md. */
export type State = v.InferOutput<typeof stateSchema>;

/** With neither `state` nor `fault`, the file is missing. */
export interface StateFile {
  state?: State;
  bytes?: Uint8Array;
  fault?: Fault;
}

export function decodeState(bytes: Uint8Array): State {
  return decodeVersioned(bytes, stateSchema, stateVersion);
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
  return { version: stateVersion, identity, model, settings: {}, syncedLists: [], tracks: [] };
}
