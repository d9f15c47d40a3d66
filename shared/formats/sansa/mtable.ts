import { CradleError, toFault, type Fault } from '../../errors.ts';
import { decodeEntry, splitEntries, type TableEntry } from './entries.ts';
import { decodeLookup, type Lookup } from './lookup.ts';

export const maxTableBytes = 16 * 1024 * 1024;

export interface Table {
  entries: TableEntry[];
  lookup?: Lookup;
  /** Why there is no `lookup`. The entries can be used without it. */
  lookupFault?: Fault;
}

/** Reads MTABLE.SYS. Throws when its entries are damaged. */
export function decodeTable(bytes: Uint8Array): Table {
  const raw = splitEntries(bytes);
  let menus: Omit<Table, 'entries'>;
  try {
    menus = { lookup: decodeLookup(bytes, raw) };
  } catch (error) {
    if (!(error instanceof CradleError)) throw error;
    menus = { lookupFault: toFault(error) };
  }
  const wideAt = menus.lookup?.wideAt ?? new Map<number, boolean>();
  return { entries: raw.map((entry) => decodeEntry(entry, wideAt)), ...menus };
}

/** The rating slot that the menus give each live entry, where the two name only each other. */
export function linkedSlots({ entries, lookup }: Table): Map<TableEntry, number> {
  const slots = new Map<TableEntry, number>();
  const owners = new Map<number, TableEntry>();
  const disputed = new Set<TableEntry>();
  for (const { file } of lookup?.nodes.values() ?? []) {
    const entry = file && entries[file.entry];
    if (!entry || entry.deleted || file.slot === undefined) continue;
    const owner = owners.get(file.slot) ?? entry;
    if (owner !== entry || (slots.get(entry) ?? file.slot) !== file.slot) {
      disputed.add(entry).add(owner);
    }
    slots.set(entry, file.slot);
    owners.set(file.slot, entry);
  }
  for (const entry of disputed) slots.delete(entry);
  return slots;
}

/** A guess for when the menus cannot be read: slots in the order of live songs and podcasts. */
export function countedSlots({ entries }: Table): Map<TableEntry, number> {
  const rated = entries.filter(
    ({ kind, deleted }) => !deleted && (kind === 'music' || kind === 'podcast'),
  );
  return new Map(rated.map((entry, slot) => [entry, slot]));
}
