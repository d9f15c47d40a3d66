import { open } from 'node:fs/promises';

// Raw devices are read in whole sectors, and none has larger ones.
const sectorBytes = 4096;
const hasSerial = 0x29;

/** Reads the serial from the device itself, which as a rule only an administrator may. */
export async function serialInBootSector(device: string): Promise<number | undefined> {
  const sector = Buffer.alloc(sectorBytes);
  const file = await open(device);
  try {
    await file.read(sector, 0, sectorBytes, 0);
  } finally {
    await file.close();
  }
  // FAT32 leaves the old field for the size of its table at 0, and keeps the serial further on.
  const signatureAt = sector.readUInt16LE(0x16) === 0 ? 0x42 : 0x26;
  return sector[signatureAt] === hasSerial ? sector.readUInt32LE(signatureAt + 1) : undefined;
}
