import { CradleError } from '../../errors.ts';
import { readMany, type ValueOf } from '../binary/fields.ts';
import { Reader } from '../binary/reader.ts';
import { textOf, type RawEntry } from './entries.ts';
import {
  lookupHeader,
  lookupStart,
  menuNames,
  nodeFlags,
  nodeRecord,
  noNode,
  offsetBase,
  type MenuName,
} from './layout.ts';

/** A line of a menu. Menus may share nodes, so they stay linked by id as they are in the file. */
interface MenuNode {
  label: string;
  child?: number;
  next?: number;
  /** On the hidden node below a track's line: its place among the entries, and its rating slot. */
  file?: { entry: number; slot?: number };
}

export interface Lookup {
  /** The first node of each menu that has one. */
  menus: Partial<Record<MenuName, number>>;
  nodes: Map<number, MenuNode>;
  /** Whether the field that starts at a byte is UTF-16. */
  wideAt: Map<number, boolean>;
}

type NodeRecord = ValueOf<typeof nodeRecord>;

const damaged = (message: string): CradleError => new CradleError('damaged', message);
const idOf = (id: number): number | undefined => (id < noNode ? id : undefined);

export function decodeLookup(table: Uint8Array, entries: RawEntry[]): Lookup {
  const reader = new Reader(table, 'little').skip(lookupStart);
  const head = lookupHeader.read(reader);
  const records = readMany(reader, nodeRecord, head.nodeCount & 0xffff);
  const lookup: Lookup = { menus: {}, nodes: new Map(), wideAt: new Map() };
  if (records.length === 0) return lookup;

  for (const name of menuNames) lookup.menus[name] = idOf(head[name] & 0xffff);
  // Depth first without recursion. A node met again while it is still open closes a cycle.
  const open = new Set<number>();
  const steps = Object.values(lookup.menus).map((id) => ({
    id: id as number | undefined,
    leave: false,
  }));
  for (let step = steps.pop(); step; step = steps.pop()) {
    const { id, leave } = step;
    if (id === undefined || (leave && open.delete(id))) continue;
    if (open.has(id)) throw damaged('Its menus form a cycle.');
    if (lookup.nodes.has(id)) continue;
    const record = records[id];
    if (!record) throw damaged(`Its menus lead to node ${id}, which is out of range.`);
    const node = decodeNode(record, entries, lookup.wideAt);
    lookup.nodes.set(id, node);
    open.add(id);
    steps.push(
      { id, leave: true },
      { id: node.next, leave: false },
      { id: node.child, leave: false },
    );
  }
  return lookup;
}

function decodeNode(record: NodeRecord, entries: RawEntry[], wideAt: Lookup['wideAt']): MenuNode {
  const { flags } = record;
  const offset = record.offset + offsetBase;
  const index = entryAt(entries, offset);
  const fields = entries[index]?.fields;
  if (!fields) throw damaged(`Its menus point to byte ${offset}, which is out of range.`);
  const [child, next] = [idOf(record.child), idOf(record.next)];
  if (flags === nodeFlags.file) return { label: '', next, file: { entry: index, slot: child } };
  if (flags === nodeFlags.fileName) return { label: textOf(fields.file, false), child, next };
  if ((flags & 0xf0) === nodeFlags.folder) {
    return { label: textOf(fields.folder, false).split('\\')[flags & 0x0f] ?? '', child, next };
  }
  const field = Object.values(fields).find(({ start }) => start === offset);
  const wide = flags === nodeFlags.wide;
  if (wide || flags === nodeFlags.narrow) wideAt.set(offset, wide);
  return { label: field ? textOf(field, wide) : '', child, next };
}

/** The index of the entry that holds `offset`, or -1. */
function entryAt(entries: RawEntry[], offset: number): number {
  let [low, high] = [0, entries.length - 1];
  while (low <= high) {
    const middle = (low + high) >> 1;
    const { start, end } = entries[middle] as RawEntry;
    if (offset < start) high = middle - 1;
    else if (offset >= end) low = middle + 1;
    else return middle;
  }
  return -1;
}
