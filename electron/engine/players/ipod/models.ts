// Which iPod it is. docs/formats/ipod.md says where each fact comes from.

import type { Codec } from '../../../../shared/audio-format.ts';
import type { CoverFormat } from '../../../../shared/formats/ipod/artwork.ts';
import type { DeviceInfo } from '../../../../shared/formats/ipod/device-info.ts';

export interface IpodModel {
  name: string;
  /** How its database has to be signed. Cradle writes no `other` kind, and no shuffle's list. */
  database: 'unsigned' | 'hash58' | 'other';
  /** The sides of its covers in pixels, by the id of each format. */
  covers?: Record<number, number>;
  /** What the others play, and it does not. */
  lacks?: Codec[];
  /** Its whole database has to fit in its memory, which is 32 MB unless this says more. */
  memoryMb?: number;
}

interface Row extends IpodModel {
  families?: number[];
  boards?: number[];
  usbProducts?: number[];
  /** Order numbers without their first letter, one after another or as a range. */
  numbers: string;
}

const nanoCovers = { 1027: 100, 1031: 42 };
const classicCovers = { 1055: 128, 1060: 320, 1061: 56, 1068: 128 };
const nano4Covers = { 1055: 128, 1068: 128, 1071: 240, 1074: 50, 1078: 80, 1084: 240 };

// prettier-ignore
const rows: Row[] = [
  { name: 'iPod (1st generation)', database: 'unsigned', boards: [1], numbers: '8513 8541 8697 8709', lacks: ['alac'] },
  { name: 'iPod (2nd generation)', database: 'unsigned', boards: [2], numbers: '8737-8741', lacks: ['alac'] },
  { name: 'iPod (3rd generation)', database: 'unsigned', boards: [3], usbProducts: [0x1201], numbers: '8946-8976 9244 9245 9460' },
  { name: 'iPod (4th generation)', database: 'unsigned', boards: [5], families: [4], usbProducts: [0x1203], numbers: '9268 9282 9787 E436' },
  { name: 'iPod photo', database: 'unsigned', boards: [6], families: [5], usbProducts: [0x1204], numbers: '9585 9586 9829 9830 A079 A127 S492', covers: { 1016: 140, 1017: 56 } },
  { name: 'iPod mini', database: 'unsigned', boards: [4, 7], families: [3], usbProducts: [0x1205], numbers: '9160 9434-9437 9800-9807' },
  { name: 'iPod video', database: 'unsigned', boards: [0xb], families: [6], usbProducts: [0x1209], numbers: 'A002 A003 A146 A147 A444-A452 A664', covers: { 1028: 100, 1029: 200 } },
  { name: 'iPod nano (1st generation)', database: 'unsigned', families: [7], usbProducts: [0x120a], numbers: 'A004 A005 A099 A107 A350 A352', covers: nanoCovers },
  { name: 'iPod nano (2nd generation)', database: 'unsigned', families: [9], usbProducts: [0x1260], numbers: 'A426 A428 A477-A497 A725 A726', covers: nanoCovers },
  { name: 'iPod classic', database: 'hash58', families: [11], usbProducts: [0x1261], numbers: 'B029 B145-B150 B562 B565 C293 C297', covers: classicCovers, memoryMb: 64 },
  { name: 'iPod nano (3rd generation)', database: 'hash58', families: [12], usbProducts: [0x1262], numbers: 'A978 A980 B249-B261', covers: classicCovers },
  { name: 'iPod nano (4th generation)', database: 'hash58', families: [15], usbProducts: [0x1263], numbers: 'B480 B598 B651-B754 B903-B918', covers: nano4Covers },
  { name: 'iPod nano (5th generation)', database: 'other', families: [16], usbProducts: [0x1265], numbers: 'C027-C075' },
  { name: 'iPod nano (6th generation)', database: 'other', families: [17], usbProducts: [0x1266], numbers: 'C525 C526 C688-C699' },
  { name: 'iPod nano (7th generation)', database: 'other', families: [18], usbProducts: [0x1267], numbers: 'D475-D481 D744 E971 KMV2-KN72' },
  { name: 'iPod shuffle (1st generation)', database: 'other', families: [128], usbProducts: [0x1300], numbers: '9724 9725' },
  { name: 'iPod shuffle (2nd generation)', database: 'other', families: [130], usbProducts: [0x1301], numbers: 'A546 A947-A953 B225-B233 B518-B526 C167' },
  { name: 'iPod shuffle (3rd generation)', database: 'other', families: [132], usbProducts: [0x1302], numbers: 'B867 C164 C303-C387' },
  { name: 'iPod shuffle (4th generation)', database: 'other', families: [133], usbProducts: [0x1303], numbers: 'C584 C585 C749-C751' },
];

/** The firmware's own word counts first: other programs fill in `ModelNumStr`, and some guess. */
export function modelOf(info: Omit<DeviceInfo, 'guids'>): IpodModel | undefined {
  const { familyId = 0, board = 0, firmware = 0, modelNumber = '' } = info;
  const hasNumber = (range: string): boolean => {
    const [first = '', last = first] = range.split('-');
    return modelNumber.length === 4 && first <= modelNumber && modelNumber <= last;
  };
  const row =
    rows.find(({ families }) => families?.includes(familyId)) ??
    rows.find(({ boards }) => boards?.includes(board)) ??
    rows.find(({ numbers }) => numbers.split(' ').some(hasNumber));
  // The first two generations learnt AAC with firmware 1.3.
  return row?.lacks && firmware < 0x0130 ? { ...row, lacks: [...row.lacks, 'aac'] } : row;
}

export function modelOfProduct(usbProduct = 0): IpodModel | undefined {
  return rows.find(({ usbProducts }) => usbProducts?.includes(usbProduct));
}

/** For an iPod that does not say what it is, from the formats of the covers that it has. */
export function modelOfCovers(formats: number[], isSigned: boolean): IpodModel {
  const database = isSigned ? 'hash58' : 'unsigned';
  const sharedWith = ({ covers = {} }: Row): number => formats.filter((id) => id in covers).length;
  const most = Math.max(1, ...rows.map(sharedWith));
  const fitting = rows.filter((row) => sharedWith(row) === most);
  const [first, ...others] = fitting;
  if (first && others.length === 0) return first;
  const name = isSigned ? 'iPod classic or nano' : 'iPod';
  const covers = others.every((row) => row.covers === first?.covers) ? first?.covers : undefined;
  return { name, database: first?.database ?? database, covers, memoryMb: 64 };
}

/** `sizes` are those that the iPod's own ArtworkDB gives, where it has one. */
export function coverFormatsOf(model: IpodModel, sizes = new Map<number, number>()): CoverFormat[] {
  return Object.entries(model.covers ?? {}).flatMap(([key, side]) => {
    const id = Number(key);
    const bytes = sizes.get(id) ?? 2 * side * side;
    // iTunes may have made a cover one row short, and a pixel narrower than its rows.
    if (bytes === 2 * side * (side - 1)) return { id, side: side - 1, bytes };
    return bytes === 2 * side * side ? { id, side, bytes } : [];
  });
}
