// Whether Cradle may write an iPod's database. It has never been tried on a real one, so anything
// that it cannot prove is a reason not to.

import { access, constants, statfs } from 'node:fs/promises';
import { readOnlyRemedy, type Fault } from '../../../../shared/errors.ts';
import { decodeHeader, survivesRewrite } from '../../../../shared/formats/ipod/database.ts';
import { hasCode } from '../../storage/system-error.ts';
import type { DatabaseFile } from './database-file.ts';
import type { Device } from './device.ts';
import { canBeSigned, isSignedFor } from './signature.ts';

export interface Access {
  /** Why nothing may be written. */
  readOnly?: Fault;
  /** What the database is signed with. Absent on a model that needs no signature. */
  guid?: string;
  /** The signature is missing or wrong, so `guid` is unproven, and only a repair may use it. */
  isUnproven?: boolean;
}

const stillReads = 'Cradle can still list, play and export its music.';
const syncOnce = `${stillReads} To write to it, sync it once in iTunes or Finder.`;
const hfsPlus = 0x482b;

/** The reasons that do not depend on what the database holds. */
export async function refusalOf(root: string, { model }: Device): Promise<Fault | undefined> {
  if (model.database === 'other') {
    const message = `Cradle cannot write to an ${model.name}.`;
    const remedy = `${stillReads} To change what is on it, use iTunes or Finder.`;
    return { code: 'unsupported', message, remedy };
  }
  const isReadOnly = await access(root, constants.W_OK).then(
    () => false,
    (error: unknown) => hasCode(error, ['EROFS']),
  );
  if (!isReadOnly) return undefined;
  if (process.platform !== 'linux' || (await statfs(root)).type !== hfsPlus) {
    return {
      code: 'read-only',
      message: 'This iPod is mounted read-only.',
      remedy: readOnlyRemedy,
    };
  }
  return {
    code: 'read-only',
    message: 'This iPod was formatted on a Mac (HFS+), and Linux has mounted it read-only.',
    remedy: `${stillReads} To write to it here, turn its journaling off on a Mac. Do not format it.`,
  };
}

/** `knownGuid` is the one that fitted last time. */
export async function accessTo(
  { path, bytes, database }: DatabaseFile,
  device: Device,
  knownGuid?: string,
): Promise<Access> {
  const refused = (message: string, remedy = syncOnce): Access => ({
    readOnly: { code: 'unsupported', path, message, remedy },
  });
  if (!survivesRewrite(database, bytes)) {
    return refused('Cradle does not understand all of this database, so it will not change it.');
  }
  const isSigned = decodeHeader(bytes).scheme === 1;
  if (!isSigned && device.model.database === 'unsigned') return {};
  if (!canBeSigned(database.file.head)) return refused('This database is too old for this iPod.');

  const fits = (guid?: string): boolean => isSigned && !!guid && isSignedFor(bytes, guid);
  const guid = [knownGuid, ...device.guids].find(fits);
  if (guid) return { guid };
  const serial = (await device.usb()).guid;
  if (fits(serial)) return { guid: serial };
  // A signature that the GUID of a file does not reproduce may well be right, and the file wrong.
  const unproven = serial ?? (isSigned ? undefined : device.guids[0]);
  if (unproven) return { guid: unproven, isUnproven: true };
  if (device.guids.length > 0) {
    return refused('Its signature does not fit this iPod’s GUID, so Cradle will not change it.');
  }
  return refused(
    'This iPod needs its database signed, and Cradle cannot find the GUID to sign it with.',
    `${stillReads} To write to it, plug it in while it runs Apple’s firmware, or add the line ` +
      '“FirewireGuid: 0x” and its USB serial number to iPod_Control/Device/SysInfo.',
  );
}
