import type { ByteOrder } from '../../binary/reader.ts';
import { Writer } from '../../binary/writer.ts';
import { BlockFinder, blockMark, payloadOf } from '../blocks.ts';
import { pointerBlockSize } from '../container.ts';
import * as audio from '../layouts/audio.ts';
import * as mixer from '../layouts/mixer.ts';
import * as music from '../layouts/music.ts';
import * as settings from '../layouts/settings.ts';
import { laneList, midiLaneList, oldLaneList, playlistList } from '../layouts/tracks.ts';
import { text } from '../layouts/values.ts';
import { fileHeaderSize, maskTypes, toggleMask } from '../mask.ts';
import { metadataName, valueKinds } from '../read/metadata.ts';
import { offsetTableType } from '../read/offset-table.ts';
import { signature } from '../signature.ts';
import { ticksPerQuarter } from '../tempo-map.ts';
import { BlockWriter, tickOf, timeOf } from './block-writer.ts';
import type { SessionDraft } from './draft.ts';
import { buildTracks } from './tracks.ts';

// Node and browsers share it; the ECMAScript library leaves it out.
declare function btoa(letters: string): string;

const seed = 0x4d;
const versions = { pts: 'v6.4', ptf: '8.0.0', ptx: '2025.6.0' };

export function buildSession(draft: SessionDraft): Uint8Array {
  return assemble(draft, buildBlocks(draft));
}

/** The top-level blocks between the first and the last. */
export function buildBlocks(draft: SessionDraft): Uint8Array[] {
  const out = new BlockWriter(draft.byteOrder ?? 'little');
  return [
    ...buildSettings(out, draft),
    buildFiles(out, draft),
    ...buildTracks(out, draft),
    ...buildConductor(out, draft),
  ];
}

export function assemble(draft: SessionDraft, blocks: Uint8Array[]): Uint8Array {
  const { byteOrder = 'little', format = 'ptx', masked = true } = draft;
  const maskType = format === 'ptx' ? maskTypes.perPage : maskTypes.perByte;
  const lastAt = blocks.reduce((at, block) => at + block.length, fileHeaderSize + pointerBlockSize);
  const writer = new Writer(byteOrder).bytes(new TextEncoder().encode(signature));
  writer
    .u8(byteOrder === 'big' ? 1 : 0)
    .u8(maskType)
    .u8(seed);
  writer.u8(blockMark).u16(1).u32(4).u32(lastAt);
  for (const block of blocks) writer.bytes(block);
  const file = writer.bytes(buildOffsetTable(byteOrder, blocks)).finish();
  return masked ? toggleMask(file, maskType, seed) : file;
}

/** Where each top-level block starts, and each playlist and lane. */
function buildOffsetTable(order: ByteOrder, blocks: Uint8Array[]): Uint8Array {
  const itemised = [playlistList, laneList, oldLaneList, midiLaneList].map(({ type }) => type);
  const table = new Writer(order).u32(blocks.length);
  let start = fileHeaderSize + pointerBlockSize;
  for (const bytes of blocks) {
    const finder = new BlockFinder(bytes, order);
    const block = finder.at(0, bytes.length);
    if (block) {
      const entries = itemised.includes(block.type)
        ? finder.all(payloadOf(block) + 4, block.end)
        : [];
      const items = [block, ...entries];
      table.u32(1).u16(block.type).u32(0xffffffff).zeros(5).u32(items.length);
      for (const { offset } of items)
        table
          .u8(1)
          .u16(4)
          .u16(1)
          .u32(start + offset)
          .zeros(6);
    }
    start += bytes.length;
  }
  return new BlockWriter(order).raw(offsetTableType, [table.finish()]);
}

function buildSettings(out: BlockWriter, draft: SessionDraft): Uint8Array[] {
  const { name = 'Session', format = 'ptx', sampleRate = 48_000, bitDepth = 24 } = draft;
  const version = versions[format];
  const audioFormat = {
    audioFileType: 'WAV',
    sampleRate,
    bitDepth: Math.min(bitDepth, 24),
  } as const;
  const additions = { ioSettings: {}, extension: { trueBitDepth: bitDepth } };
  const original = { folder: ['Studio', name], fileName: `${name}.${format}` };
  const backup = {
    isBackup: true,
    backupOf: name,
    folder: [...original.folder, 'Session File Backups'],
    fileName: `${name}.bak.${String(draft.number ?? 1).padStart(3, '0')}.${format}`,
  };
  const paths = [
    out.block(mixer.ioPath, { kind: 'input', name: 'Mic 1', channels: [1] }),
    out.block(mixer.ioPath, { kind: 'output', name: 'Main', channelFormat: 1, channels: [1, 2] }),
  ];
  return [
    out.block(settings.product, { product: 'Pro Tools', version, format, platform: 'MacOS' }),
    out.block(settings.identity, draft.isBackup ? backup : original),
    out.block(settings.audioFormat, { ...audioFormat, ...additions }, { revision: 9 }),
    out.block(settings.timecode, {
      frameRate: draft.frameRate ?? '25',
      startFrame: draft.startFrame,
    }),
    out.block(mixer.ioPathList, { entries: paths }),
    ...(draft.metadata ? [buildMetadata(out, draft.metadata)] : []),
  ];
}

function buildMetadata(out: BlockWriter, metadata: Record<string, string | string[]>): Uint8Array {
  const writer = new Writer(out.order);
  const writeRecord = (fields: [string, string | string[]][]): void => {
    writer.u32(1).u32(fields.length);
    for (const [key, value] of fields) {
      text.write(writer, key);
      writer.u32(typeof value === 'string' ? valueKinds.text : valueKinds.record);
      if (typeof value === 'string') text.write(writer, value);
      else writeRecord(value.map((item) => ['', item]));
    }
  };
  writeRecord(Object.entries(metadata).map(([ending, value]) => [`cradle\tdemo:${ending}`, value]));
  const encodedRecord = btoa(String.fromCharCode(...writer.finish())).replace(/.{64}/g, '$&\r\n');
  const entry = out.block(settings.metadata, { name: metadataName, encodedRecord });
  return out.block(settings.metadataList, { entries: [entry] });
}

function buildFiles(out: BlockWriter, draft: SessionDraft): Uint8Array {
  const { name = 'Session', files = [], sampleRate = 48_000, bitDepth = 24 } = draft;
  const folders = [
    { kind: 'folder', parentNode: 2, name: 'Audio Files' },
    { kind: 'volume', parentNode: -1, name: 'Studio' },
    { kind: 'folder', parentNode: 1, name },
  ] as const;
  const leaves = files.map(
    (file) => ({ kind: 'file', name: file.name, typeCode: 'WAVE' }) as const,
  );
  const blocks = files.map(({ frames, channels = 1, id }, index) => {
    const format = out.block(audio.fileFormat, {
      sampleRate,
      channels,
      bitDepth,
      frames,
      type: 'WAV',
      identity: { id },
    });
    return out.block(audio.file, { node: folders.length + index, format });
  });
  const tree = out.block(audio.folderTree, { nodes: [...folders, ...leaves] });
  return out.block(audio.fileList, { entries: [tree, ...blocks] });
}

function buildConductor(out: BlockWriter, draft: SessionDraft): Uint8Array[] {
  const tempos = draft.tempos?.map(({ quarters, bpm, beatTicks = ticksPerQuarter }, index) => {
    const position = { tick: tickOf(quarters), sample: index === 0 ? draft.songStart : 0 };
    return { body: { position, beatsPerMinute: bpm, beatTicks } };
  });
  const meters = draft.meters?.map((meter) => ({ ...meter, tick: tickOf(meter.quarters) }));
  const keys = draft.keys?.map(({ quarters, major, sharps }) =>
    out.block(music.key, {
      tick: tickOf(quarters),
      major,
      sharps: sharps >= 0,
      accidentals: Math.abs(sharps),
    }),
  );
  const markers = draft.markers?.map(({ name, start, end, comment }, index) =>
    out.block(music.marker, {
      number: (index + 1) % 0x10000,
      kindFlags: end === undefined ? 1 : 2,
      name,
      start: timeOf(start),
      end: timeOf(end ?? start),
      details: { comment },
    }),
  );
  return [
    out.block(music.tempoMap, { tempos }),
    out.block(music.meterMap, { meters }),
    out.block(music.keyList, { entries: keys }),
    out.block(music.markerList, { entries: markers }),
  ];
}
