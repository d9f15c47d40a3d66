import { CradleError } from '../../../../../shared/errors.ts';
import { hasAscii } from '../../../../../shared/formats/binary/ascii.ts';
import type { Reader } from '../../../../../shared/formats/binary/reader.ts';
import type { Input } from '../input.ts';
import { aacSpeakers, alacSpeakers, type Speaker } from '../speakers.ts';
import type { Coding, Packet, Stream } from '../stream.ts';
import {
  boxAt,
  boxesIn,
  fieldAfterDates,
  findBox,
  readerOf,
  wholeFile,
  type Box,
} from './mp4-boxes.ts';
import { fragmentSamples, listedSamples, type Sample } from './mp4-samples.ts';

const maxSampleBytes = 1 << 22;
const maxAlacFrameSamples = 1 << 16;
/** The fields in front of a sound description's boxes, by its version. */
const descriptionBytes = [28, 44, 64];
const objectTypes = { aac: [0x40, 0x66, 0x67, 0x68], mpeg: [0x69, 0x6b] };

/** The first sound track, wherever in the file its tables are. */
export function mp4Stream(input: Input): Stream {
  const file = wholeFile(input);
  const moov = boxAt(file, 'moov');
  const trak = soundTrack(moov);
  const stbl = boxAt(trak, 'mdia', 'minf', 'stbl');
  const timeScale = fieldAfterDates(boxAt(trak, 'mdia', 'mdhd')) || Infinity;
  const coding = codingOf(boxAt(stbl, 'stsd'));
  function* samples(): Generator<Sample> {
    yield* listedSamples(stbl);
    yield* fragmentSamples(file, moov, fieldAfterDates(boxAt(trak, 'tkhd')));
  }
  return { coding, packets: packetsOf(input, samples(), timeScale), speakers: speakersOf(coding) };
}

function* packetsOf(input: Input, samples: Iterable<Sample>, timeScale: number): Generator<Packet> {
  // Tables can name the same bytes again and again; a real file holds each sample once.
  let budget = input.size;
  for (const { start, bytes, ticks } of samples) {
    if (start + bytes > input.size) return;
    budget -= Math.max(1, bytes);
    if (start < 0 || bytes > maxSampleBytes || budget < 0) {
      throw new CradleError('damaged', 'Its MP4 sample tables are damaged.');
    }
    yield { bytes: input.bytes(start, bytes), seconds: ticks / timeScale };
  }
}

function speakersOf(coding: Coding): Speaker[] | undefined {
  if (coding.kind === 'aac') return aacSpeakers[((coding.setup[1] ?? 0) >> 3) & 15];
  return coding.kind === 'alac' ? alacSpeakers[coding.setup[9] ?? 0] : undefined;
}

function soundTrack(moov: Box): Box {
  for (const box of boxesIn(moov)) {
    const handler = box.type === 'trak' && findBox(findBox(box, 'mdia'), 'hdlr');
    if (handler && hasAscii(readerOf(handler).data, 8, 'soun')) return box;
  }
  throw new CradleError('not-audio', 'It has no sound track.');
}

export function codingOf(stsd: Box): Coding {
  const [description] = boxesIn(stsd, 8);
  if (!description) throw new CradleError('damaged', 'Its sound track names no codec.');
  const skip = descriptionBytes[readerOf(description).seek(8).u16()];
  const inner = (type: string): Box | undefined =>
    findBox(description, type, skip) ?? findBox(findBox(description, 'wave', skip), type);

  const [alac, esds] = [inner('alac'), inner('esds')];
  if (description.type === 'alac' && alac) return alacCoding(readerOf(alac).skip(4));
  if (description.type === 'mp4a' && esds) return elementaryCoding(readerOf(esds).skip(4));
  if (description.type === 'fLaC') return { kind: 'flac' };
  if (description.type === '.mp3') return { kind: 'mpeg' };
  throw unsupported(description.type);
}

/** The decoder allocates whatever the setup asks for. */
function alacCoding(reader: Reader): Coding {
  const setup = reader.bytes(24);
  const [frameSamples, channels] = [reader.seek(4).u32(), reader.skip(5).u8()];
  if (frameSamples > maxAlacFrameSamples || channels > 8) {
    throw new CradleError('damaged', 'Its ALAC header is damaged.');
  }
  return { kind: 'alac', setup };
}

/** Three descriptors, each inside the one before: stream, decoder, and the codec's own setup. */
function elementaryCoding(reader: Reader): Coding {
  descriptorLength(reader);
  const flags = reader.skip(2).u8();
  if (flags & 0x80) reader.skip(2);
  if (flags & 0x40) reader.skip(reader.u8());
  if (flags & 0x20) reader.skip(2);
  descriptorLength(reader);
  const objectType = reader.u8();
  if (objectTypes.mpeg.includes(objectType)) return { kind: 'mpeg' };
  if (!objectTypes.aac.includes(objectType)) throw unsupported(`type ${objectType}`);
  return { kind: 'aac', setup: reader.bytes(descriptorLength(reader.skip(12))) };
}

function descriptorLength(reader: Reader): number {
  let [length, byte] = [0, 0x80];
  for (reader.skip(1); byte & 0x80; length = length * 128 + (byte & 0x7f)) byte = reader.u8();
  return length;
}

function unsupported(codec: string): CradleError {
  return new CradleError('unsupported', `Cradle cannot decode its kind of MP4 audio (${codec}).`);
}
