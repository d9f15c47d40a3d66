import { pointerType } from '../blocks.ts';
import { list, optional, record, unverified } from './field.ts';
import { entries, flatLayout, layout } from './layout.ts';
import { coded, flag, path, text, u16, u32, u8, unknown } from './values.ts';

export const pointer = flatLayout(pointerType, 'Pointer to the last block', { lastBlockAt: u32 });

export const product = flatLayout(0x0003, 'Product and version', {
  unknown1: u8,
  product: text,
  versionNumbers: list(u32, u32),
  version: text,
  unknown2: u8,
  release: text,
  unknown3: u8,
  fileKind: text,
  format: coded(u8, { 1: 'pts', 3: 'ptf', 6: 'ptx' }),
  platformCode: u8,
  platform: text,
  unknown4: optional(u32),
  unknown5: optional(u8),
});

export const identity = layout(0x2067, 'Session name and path', {
  unknown1: u32,
  id: unknown(12),
  unknown2: u8,
  isBackup: flag,
  infoLabelsAndValues: list(u32, text),
  backupOf: text,
  folder: path,
  fileName: text,
  unknown3: optional(u32),
});

export const audioFormat = flatLayout(0x1028, 'Sample rate and bit depth', {
  audioFileType: coded(u8, { 3: 'WAV', 4: 'AIFF' }),
  /** Reads 24 in a 32-bit session. */
  bitDepth: u8,
  sampleRate: u32,
  unknown: unknown(6),
  ioSettings: optional(record({ folder: path, fileName: text }), 5),
  extension: optional(record({ unknown: unknown(5), trueBitDepth: u8 }), 9),
});

export const timecode = flatLayout(0x204d, 'Timecode', {
  frameRate: coded(u32, { 1: '24', 2: '25', 3: '29.97', 5: '29.97 drop', 7: '30', 9: '23.976' }),
  unknown: unknown(5),
  startFrame: u32,
});

export const bounce = layout(0x204b, 'Bounce settings', {
  unknown: unknown(4),
  bitDepth: u16,
  sampleRate: u32,
});

export const metadata = layout(0x2715, 'Metadata', { name: text, encodedRecord: text });
export const metadataList = layout(0x2716, 'Metadata list', { entries: entries(metadata.type) });

export const snapshots = layout(0x2511, 'Snaps', { names: unverified(optional(list(u32, text))) });
