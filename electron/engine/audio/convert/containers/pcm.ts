import { CradleError } from '../../../../../shared/errors.ts';
import { hasAscii } from '../../../../../shared/formats/binary/ascii.ts';
import { Reader, type ByteOrder } from '../../../../../shared/formats/binary/reader.ts';
import { Writer } from '../../../../../shared/formats/binary/writer.ts';
import type { Range } from '../../../storage/byte-source.ts';
import { piecesOf, type Input } from '../input.ts';
import { speakersOfMask } from '../speakers.ts';
import type { Packet, Stream } from '../stream.ts';

const pieceBytes = 1 << 16;
const maxFormatBytes = 1024;
const maxChannels = 32;
/** The size that a program writes while it does not know it, or when it is over 4 GiB. */
const openSize = 0xffffffff;
const wavFormats = { microsoftAdpcm: 0x02, imaAdpcm: 0x11, extensible: 0xfffe };

const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);

// The decoders get a header of our making, with the format chunk alone, and then only the samples.

export function wavStream(input: Input): Stream {
  const stored = formatChunk(input, 'fmt ', 'little');
  const reader = new Reader(stored, 'little');
  const [tag, channels] = [reader.u16(), reader.u16()];
  checkChannels(channels);
  const isExtensible = tag === wavFormats.extensible;
  const speakers = isExtensible ? speakersOfMask(reader.seek(20).u32()) : undefined;
  const coding = isExtensible ? reader.u16() : tag;
  const isAdpcm = coding === wavFormats.microsoftAdpcm || coding === wavFormats.imaAdpcm;
  const format = isAdpcm ? plainAdpcmFormat(stored, coding, channels) : stored;
  const data = findChunk(input, 'data', 'little');
  if (hasAscii(input.bytes(12, 4), 0, 'ds64')) {
    const size = Number(new Reader(input.bytes(28, 8), 'little').i64());
    if (size > 0) data.end = data.start + size;
  }
  const header = new Writer('little').bytes(ascii('RIFF')).u32(openSize).bytes(ascii('WAVEfmt '));
  header.u32(format.length).bytes(format).bytes(ascii('data')).u32(openSize);
  return { coding: { kind: 'wav' }, packets: packets(header, input, data), speakers };
}

/**
 * Without its extension, so that the decoder works out a block's samples from the block's size.
 * It would believe any count there, and take an extensible file's bits per sample for one.
 */
function plainAdpcmFormat(stored: Uint8Array, coding: number, channels: number): Uint8Array {
  const bitsPerSample = new Reader(stored, 'little').seek(14).u16();
  if (bitsPerSample !== 4 || channels > 2) {
    throw new CradleError('unsupported', 'Cradle decodes ADPCM only as 4-bit mono or stereo.');
  }
  return new Writer('little').u16(coding).bytes(stored.subarray(2, 16)).u16(0).finish();
}

export function aiffStream(input: Input): Stream {
  const format = formatChunk(input, 'COMM', 'big');
  checkChannels(new Reader(format, 'big').u16());
  const data = findChunk(input, 'SSND', 'big');
  data.start += 8 + new Reader(input.bytes(data.start, 4), 'big').u32();
  const header = new Writer('big').bytes(ascii('FORM')).u32(openSize).bytes(input.bytes(8, 4));
  header.bytes(ascii('COMM')).u32(format.length).bytes(format).align(2);
  header.bytes(ascii('SSND')).u32(openSize).zeros(8);
  return { coding: { kind: 'aiff' }, packets: packets(header, input, data) };
}

/** Plain samples cannot be dropped in decoding, so there is no length to hold the decoder to. */
function* packets(header: Writer, input: Input, data: Range): Generator<Packet> {
  yield { bytes: header.finish(), seconds: 0 };
  for (const bytes of piecesOf(input, data, pieceBytes)) yield { bytes };
}

function formatChunk(input: Input, id: string, order: ByteOrder): Uint8Array {
  const { start, end } = findChunk(input, id, order);
  return input.bytes(start, Math.min(end - start, maxFormatBytes));
}

function findChunk(input: Input, id: string, order: ByteOrder): Range {
  for (let at = 12; at + 8 <= input.size;) {
    const head = input.bytes(at, 8);
    const size = new Reader(head, order).seek(4).u32();
    at += 8;
    const isOpen = size === 0 || size === openSize;
    if (hasAscii(head, 0, id)) return { start: at, end: isOpen ? input.size : at + size };
    at += size + (size % 2);
  }
  throw new CradleError('damaged', `It lacks its ${id.trim()} chunk.`);
}

function checkChannels(channels: number): void {
  if (channels >= 1 && channels <= maxChannels) return;
  throw new CradleError(
    'unsupported',
    `It has ${channels} channels; Cradle converts 1 to ${maxChannels}.`,
  );
}
