import { CradleError, toFault, type Fault } from '../../../../shared/errors.ts';
import type { TableEntry } from '../../../../shared/formats/sansa/entries.ts';
import {
  countedSlots,
  decodeTable,
  linkedSlots,
  maxTableBytes,
} from '../../../../shared/formats/sansa/mtable.ts';
import { decodeSlots, maxResInfoBytes } from '../../../../shared/formats/sansa/res-info.ts';
import { fold } from '../../../../shared/names.ts';
import { pathOn } from '../../../../shared/pair.ts';
import { findEntry, readWhole } from '../../storage/lookup.ts';
import type { Volume } from '../../storage/volume.ts';

/** What the firmware's MTABLE.SYS and RES_INFO.SYS say of this volume. Paths are folded. */
export interface Tables {
  entries: Map<string, TableEntry>;
  /** The slot of each path that has one in use. */
  slots: Map<string, number>;
  /** The slots were counted, because the menus that name them are unreadable. */
  counted: boolean;
  resInfo?: { path: string; bytes: Uint8Array; stars: (number | undefined)[] };
  faults: Fault[];
  /** Those of the firmware's files that are there. */
  files: string[];
}

export async function readTables(volume: Volume): Promise<Tables> {
  const root = (await volume.list('')).filter(({ kind }) => kind === 'file');
  const [tablePath, resInfoPath, versionPath] = ['MTABLE.SYS', 'RES_INFO.SYS', 'version.sdk'].map(
    (name) => findEntry(root, name)?.name,
  );
  const faults: Fault[] = [];
  const read = async <Value>(
    path: string | undefined,
    maxBytes: number,
    decode: (bytes: Uint8Array, path: string) => Value,
  ): Promise<Value | undefined> => {
    try {
      return path ? decode(await readWhole(volume, path, maxBytes), path) : undefined;
    } catch (error) {
      if (!(error instanceof CradleError && ['damaged', 'limit'].includes(error.code))) throw error;
      faults.push(toFault(error, path));
      return undefined;
    }
  };
  const table = await read(tablePath, maxTableBytes, decodeTable);
  if (table?.lookupFault) faults.push({ ...table.lookupFault, path: tablePath });
  const resInfo = await read(resInfoPath, maxResInfoBytes, (bytes, path) => ({
    path,
    bytes,
    stars: decodeSlots(bytes),
  }));

  // The player's own table may list its card too. One that lists only a card lies on that card.
  const live = table?.entries.filter((entry) => !entry.deleted) ?? [];
  const drive = versionPath || live.some((entry) => entry.drive === 0) ? 0 : 1;
  const counted = !!table && !table.lookup;
  const isHere = (entry: TableEntry): boolean => entry.drive === drive || !!volume.parts?.card;
  const keyOf = (entry: TableEntry): string =>
    fold(pathOn(entry.drive === drive ? 'memory' : 'card', entry.path));
  const slots = [...(table ? (counted ? countedSlots : linkedSlots)(table) : [])]
    .filter(([entry, slot]) => isHere(entry) && resInfo?.stars[slot] !== undefined)
    .map(([entry, slot]) => [keyOf(entry), slot] as const);
  return {
    entries: new Map(live.filter(isHere).map((entry) => [keyOf(entry), entry])),
    slots: new Map(slots),
    counted,
    resInfo,
    faults,
    files: [tablePath, resInfoPath, versionPath].filter((path) => path !== undefined),
  };
}
