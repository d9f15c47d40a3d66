import { CradleError } from '../../errors.ts';
import { asciiOf } from '../binary/ascii.ts';
import { Reader } from '../binary/reader.ts';
import { uniqueIdOf } from '../protools/unique-id.ts';
import { iffChunks, type IffChunk, type RandomAccess } from './chunks.ts';
import { bext, frameBytesOf, maxChannels, type PcmHeader, type SampleFormat } from './format.ts';

const extensible = 0xfffe;
const wavCodings: Record<number, SampleFormat['coding']> = { 1: 'signed', 3: 'float' };
const aiffCodings = new Map<string, Pick<SampleFormat, 'coding' | 'order'>>([
  ['none', { coding: 'signed', order: 'big' }],
  ['twos', { coding: 'signed', order: 'big' }],
  ['in24', { coding: 'signed', order: 'big' }],
  ['in32', { coding: 'signed', order: 'big' }],
  ['sowt', { coding: 'signed', order: 'little' }],
  ['fl32', { coding: 'float', order: 'big' }],
  ['fl64', { coding: 'float', order: 'big' }],
]);

const compressed = (): CradleError =>
  new CradleError('unsupported', 'Its samples are stored in a way that Pro Tools does not use.');

/** Reads the header of a WAV, Broadcast WAV, RF64, AIFF or AIFF-C file of plain samples. */
export async function readPcmHeader(file: RandomAccess): Promise<PcmHeader> {
  const magic = asciiOf(await file.read(0, 12));
  const isWav = /^(RIFF|RF64|BW64).{4}WAVE$/s.test(magic);
  if (!isWav && !/^FORM.{4}AIF[FC]$/s.test(magic)) {
    throw new CradleError('not-audio', 'It is not a WAV or AIFF file.');
  }
  const chunks = new Map<string, IffChunk>();
  for await (const chunk of iffChunks(file, { order: isWav ? 'little' : 'big', forgiving: true })) {
    if (!chunks.has(chunk.id)) chunks.set(chunk.id, chunk);
  }
  const required = (name: string): IffChunk => {
    const chunk = chunks.get(name);
    if (!chunk) throw new CradleError('damaged', `It lacks its ${name.trim()} chunk.`);
    return chunk;
  };
  const bytesOf = async (chunk?: IffChunk): Promise<Uint8Array> =>
    chunk ? file.read(chunk.body, Math.min(chunk.size, bext.size)) : new Uint8Array();

  const formatBytes = await bytesOf(required(isWav ? 'fmt ' : 'COMM'));
  const stored = isWav ? wavFormat(formatBytes) : aiffFormat(formatBytes, magic.endsWith('C'));
  const { frames: statedFrames, ...format } = checked(stored);
  const data = required(isWav ? 'data' : 'SSND');
  const dataStart = data.body + (isWav ? 0 : 8 + new Reader(await bytesOf(data), 'big').u32());
  const framesIn = (bytes: number): number => Math.max(0, Math.floor(bytes / frameBytesOf(format)));
  const frames = statedFrames ?? framesIn(data.size);

  const broadcast = await bytesOf(chunks.get('bext'));
  const originator = broadcast.subarray(bext.originator, bext.originator + 32);
  return {
    ...format,
    container: isWav ? 'wav' : 'aiff',
    dataStart,
    frames,
    storedFrames: Math.min(frames, framesIn(file.size - dataStart)),
    id:
      idAt(await bytesOf(chunks.get('umid')), 4, 12) ??
      idAt(await bytesOf(chunks.get('regn')), 8, 12) ??
      idAt(broadcast, bext.idEnding, 8),
    timeReference:
      broadcast.length >= bext.timeReference + 8
        ? Math.max(0, Number(new Reader(broadcast, 'little').seek(bext.timeReference).i64()))
        : undefined,
    originator: asciiOf(originator).replace(/\0.*/s, '') || undefined,
  };
}

function idAt(chunk: Uint8Array, at: number, length: number): string | undefined {
  return chunk.length >= at + length ? uniqueIdOf(chunk.subarray(at, at + length)) : undefined;
}

type StoredFormat = SampleFormat & { frames?: number };

function wavFormat(bytes: Uint8Array): StoredFormat {
  const reader = new Reader(bytes, 'little');
  const [tag, channels, sampleRate] = [reader.u16(), reader.u16(), reader.u32()];
  const sampleBytes = reader.skip(4).u16() / channels;
  const coding = wavCodings[tag === extensible ? reader.seek(24).u16() : tag];
  if (!coding) throw compressed();
  const order = 'little';
  return {
    channels,
    sampleRate,
    sampleBytes,
    order,
    coding: sampleBytes === 1 ? 'unsigned' : coding,
  };
}

function aiffFormat(bytes: Uint8Array, namesCoding: boolean): StoredFormat {
  const reader = new Reader(bytes, 'big');
  const [channels, frames, bits] = [reader.u16(), reader.u32(), reader.u16()];
  // An 80-bit float, of whose mantissa the upper half is ample.
  const sampleRate = Math.round(2 ** (reader.u16() - 16_383 - 31) * reader.u32());
  const name = namesCoding ? asciiOf(reader.skip(4).bytes(4)).toLowerCase() : 'none';
  const coding = aiffCodings.get(name);
  if (!coding) throw compressed();
  return { channels, sampleRate, frames, sampleBytes: Math.ceil(bits / 8), ...coding };
}

function checked(format: StoredFormat): StoredFormat {
  const { channels, sampleBytes, coding } = format;
  if (channels < 1 || channels > maxChannels) {
    throw new CradleError(
      'limit',
      `It has ${channels} channels; Cradle reads 1 to ${maxChannels}.`,
    );
  }
  if (!(coding === 'float' ? [4, 8] : [1, 2, 3, 4]).includes(sampleBytes)) throw compressed();
  return format;
}
