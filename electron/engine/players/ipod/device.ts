// An iPod's folders and what it says of itself. None of this reads its whole database.

import { CradleError } from '../../../../shared/errors.ts';
import { decodeArtwork, formatSizesIn } from '../../../../shared/formats/ipod/artwork.ts';
import { isTagged } from '../../../../shared/formats/ipod/chunks.ts';
import {
  decodeHeader,
  headerBytes,
  maxDatabaseBytes,
  type Header,
} from '../../../../shared/formats/ipod/database.ts';
import { decodeDeviceInfo } from '../../../../shared/formats/ipod/device-info.ts';
import { baseName, fold, folderOf, within } from '../../../../shared/names.ts';
import { readAt, withSource } from '../../storage/byte-source.ts';
import { cradleFolder, replaceFile } from '../../storage/durable.ts';
import { readWhole } from '../../storage/lookup.ts';
import type { Entry, Volume } from '../../storage/volume.ts';
import { modelOf, modelOfCovers, modelOfProduct, type IpodModel } from './models.ts';
import { usbIdentityOf, type UsbIdentity } from './usb.ts';

export const controlFolder = 'iPod_Control';

export const paths = {
  music: `${controlFolder}/Music`,
  itunes: `${controlFolder}/iTunes`,
  database: `${controlFolder}/iTunes/iTunesDB`,
  packedDatabase: `${controlFolder}/iTunes/iTunesCDB`,
  sqliteLibrary: `${controlFolder}/iTunes/iTunes Library.itlp`,
  shuffleList: `${controlFolder}/iTunes/iTunesSD`,
  preferences: `${controlFolder}/iTunes/iTunesPrefs`,
  artwork: `${controlFolder}/Artwork/ArtworkDB`,
  sysInfo: `${controlFolder}/Device/SysInfo`,
  sysInfoExtended: `${controlFolder}/Device/SysInfoExtended`,
  previousDatabase: `${cradleFolder}/previous-iTunesDB`,
  previousArtwork: `${cradleFolder}/previous-ArtworkDB`,
};

/** Finds files whatever their letter case, as they were when each folder was first listed. */
export class Files {
  private readonly listings = new Map<string, Map<string, Entry>>();

  constructor(readonly volume: Volume) {}

  /** Undefined when there is no such file or folder. */
  async find(path: string): Promise<string | undefined> {
    const folder = path.includes('/') ? await this.find(folderOf(path)) : '';
    if (folder === undefined) return undefined;
    const entry = (await this.listing(folder)).get(fold(baseName(path)));
    return entry && within(folder, entry.name);
  }

  /** Where `path` is, or else where it would be made. */
  async place(path: string): Promise<string> {
    if (!path) return '';
    return (await this.find(path)) ?? within(await this.place(folderOf(path)), baseName(path));
  }

  /** The paths of a folder's files, or of its folders, sorted. */
  async inside(path: string, kind: Entry['kind']): Promise<string[]> {
    const folder = await this.find(path);
    if (folder === undefined) return [];
    return [...(await this.listing(folder)).values()]
      .filter((entry) => entry.kind === kind && !entry.name.startsWith('.'))
      .map(({ name }) => within(folder, name))
      .sort();
  }

  /** Undefined for a file that is missing or empty, which a pulled cable can leave. */
  async read(path: string, maxBytes = maxDatabaseBytes): Promise<Uint8Array | undefined> {
    const found = await this.find(path);
    if (!found || !(await this.volume.sizeOf(found))) return undefined;
    return readWhole(this.volume, found, maxBytes);
  }

  /** The start of a file, or nothing if there is no such file. */
  async head(path: string, length = headerBytes): Promise<Uint8Array> {
    const found = await this.find(path);
    if (!found || !(await this.volume.sizeOf(found))) return new Uint8Array();
    return withSource(this.volume.open(found), (file) => readAt(file, 0, length));
  }

  private async listing(folder: string): Promise<Map<string, Entry>> {
    const known = this.listings.get(folder);
    if (known) return known;
    const listing = new Map((await this.volume.list(folder)).map((e) => [fold(e.name), e]));
    this.listings.set(folder, listing);
    return listing;
  }
}

/** A pulled cable can leave the file that is being replaced empty, so its old bytes are kept. */
export async function replaceKeeping(
  volume: Volume,
  file: { path: string; bytes: Uint8Array },
  previous: { path: string; bytes?: Uint8Array },
): Promise<void> {
  await replaceFile(volume, previous.path, previous.bytes ?? file.bytes);
  await replaceFile(volume, file.path, file.bytes);
}

/** The result of `read`, or nothing if the file's content is at fault. A failing disk throws. */
export async function unlessDamaged<Value>(read: () => Promise<Value>): Promise<Value | undefined> {
  try {
    return await read();
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}

export function isDamage(error: unknown): error is CradleError {
  return error instanceof CradleError && (error.code === 'damaged' || error.code === 'limit');
}

/** Three times the longest that an iPod is known to give. */
const maxDescriptionBytes = 65_536;

export interface Device {
  model: IpodModel;
  /** Of the database, or of Cradle's copy of the one before if that has none. */
  header: Header;
  /** Those that its files give. */
  guids: string[];
  usb(): Promise<UsbIdentity>;
}

export async function readDevice(files: Files): Promise<Device> {
  const text = async (path: string): Promise<string> =>
    Buffer.from(await files.head(path, maxDescriptionBytes)).toString('latin1');
  const info = decodeDeviceInfo(await text(paths.sysInfo), await text(paths.sysInfoExtended));
  const head = await files.head(paths.database);
  const header = decodeHeader(
    isTagged(head, 'mhbd') ? head : await files.head(paths.previousDatabase),
  );
  const usb = (): Promise<UsbIdentity> => usbIdentityOf(files.volume.root, header.id);
  const named = modelOf(info) ?? modelOfProduct((await usb()).product);
  const model =
    named?.database === 'other'
      ? named
      : ((await laterNano(files, header)) ?? named ?? (await guess(files, header)));
  return { model, header, guids: info.guids, usb };
}

/** These files count for more than what the iPod is said to be, since writing would break them. */
async function laterNano(files: Files, { scheme }: Header): Promise<IpodModel | undefined> {
  const isLater =
    scheme > 1 ||
    (await files.find(paths.packedDatabase)) ||
    (await files.find(paths.sqliteLibrary));
  return isLater ? { name: 'iPod nano (5th generation or later)', database: 'other' } : undefined;
}

async function guess(files: Files, { scheme }: Header): Promise<IpodModel> {
  // Some programs write this file for every model, so it counts only where nothing else tells.
  if (await files.find(paths.shuffleList)) return { name: 'iPod shuffle', database: 'other' };
  const formats = await unlessDamaged(async () => {
    const bytes = await files.read(paths.artwork);
    return bytes && [...formatSizesIn(decodeArtwork(bytes)).keys()];
  });
  return modelOfCovers(formats ?? [], scheme === 1);
}
