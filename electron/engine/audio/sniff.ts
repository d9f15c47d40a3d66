import { CradleError } from '../../../shared/errors.ts';
import { hasAscii } from '../../../shared/formats/binary/ascii.ts';
import { Reader } from '../../../shared/formats/binary/reader.ts';
import { id3v2Length } from '../../../shared/formats/mpeg/id3.ts';
import type { AudioFormat } from '../../../shared/audio-format.ts';
import { readAt, type Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';

export interface Layout {
  /** `mpeg` stands for anything without a signature: only its frames can tell. */
  container: AudioFormat['container'];
  /** The lengths of the ID3v2 tags in front. */
  leadingTags: number[];
  /** Behind those tags, where a tagger put them in front of a container that allows none. Else 0. */
  start: number;
  /** Where MPEG frames may lie: in a bare stream, or as the data of a WAV file. */
  frames?: Range;
}

const headBytes = 4096;
const maxLeadingTags = 64;
const maxWavChunks = 256;
const mpegWavFormats = [0x50, 0x55];

const containers: [AudioFormat['container'], number, string][] = [
  ['flac', 0, 'fLaC'],
  ['ogg', 0, 'OggS'],
  ['mp4', 4, 'ftyp'],
  ['rf64', 0, 'RF64'],
  ['wav', 8, 'WAVE'],
  ['aiff', 8, 'AIFF'],
  ['aiff', 8, 'AIFC'],
  ['asf', 0, '\x30\x26\xb2\x75'],
];

// Some of these hold MPEG frames, which must not pass for a track.
const otherFiles: [string, number, string][] = [
  ['a ZIP archive', 0, 'PK\x03\x04'],
  ['a RAR archive', 0, 'Rar!'],
  ['a tar archive', 257, 'ustar'],
  ['an AVI video', 8, 'AVI '],
  ['an MPEG video', 0, '\0\0\x01\xba'],
  ['a Flash video', 0, 'FLV\x01'],
  ['a Matroska or WebM file', 0, '\x1a\x45\xdf\xa3'],
  ['a Monkey’s Audio file', 0, 'MAC '],
  ['a WavPack file', 0, 'wvpk'],
  ['a Musepack file', 0, 'MPCK'],
  ['a Musepack file', 0, 'MP+'],
  ['a DSD file', 0, 'DSD '],
  ['a MIDI file', 0, 'MThd'],
  ['an ATRAC file', 0, 'ea3'],
  ['a True Audio file', 0, 'TTA1'],
  ['a Core Audio file', 0, 'caff'],
  ['a Sun AU file', 0, '.snd'],
  ['a Wave64 file', 0, 'riff'],
  ['an AMR recording', 0, '#!AMR'],
  ['a RealMedia file', 0, '.RMF'],
];

/** Tells a file's container by its content. */
export async function sniff(source: ByteSource): Promise<Layout> {
  if (source.size === 0) throw new CradleError('not-audio', 'The file is empty.');
  const leadingTags: number[] = [];
  let start = 0;
  let head = await readAt(source, 0, headBytes);
  for (let length; (length = id3v2Length(head)) && leadingTags.length < maxLeadingTags;) {
    leadingTags.push(length);
    start += length;
    head = await readAt(source, start, headBytes);
  }
  const matches = ([, offset, text]: [string, number, string]): boolean =>
    hasAscii(head, offset, text);

  const other = isTransportStream(head)
    ? 'an MPEG transport stream'
    : otherFiles.find(matches)?.[0];
  if (other) throw new CradleError('unsupported', `It is ${other}, which Cradle cannot read.`);
  const container = containers.find(matches)?.[0] ?? (isAdts(head) ? 'adts' : 'mpeg');
  const frames =
    container === 'wav'
      ? await mpegData(source, start)
      : container === 'mpeg' && { start, end: Math.max(start, source.size) };
  if (frames) return { container, leadingTags, start: 0, frames };
  return { container, leadingTags, start: ['adts', 'flac'].includes(container) ? 0 : start };
}

/** Broadcasts, and what is saved from streaming sites under any name: packets that start with G. */
function isTransportStream(head: Uint8Array): boolean {
  return [0, 1, 2, 3].every((packet) => hasAscii(head, packet * 188, 'G'));
}

/** AAC's frame header is MPEG's with the reserved layer. Two in a row rule out chance. */
function isAdts(head: Uint8Array): boolean {
  const syncAt = (offset: number): boolean =>
    head[offset] === 0xff && ((head[offset + 1] ?? 0) & 0xf6) === 0xf0;
  if (head.length < 7 || !syncAt(0)) return false;
  const length = (new Reader(head, 'big').seek(3).u24() >> 5) & 0x1fff;
  return length >= 7 && syncAt(length);
}

async function mpegData(source: ByteSource, start: number): Promise<Range | undefined> {
  let position = start + 12;
  for (let chunks = 0; chunks < maxWavChunks && position + 10 <= source.size; chunks++) {
    const head = await readAt(source, position, 10);
    const reader = new Reader(head, 'little').seek(4);
    const size = reader.u32();
    position += 8;
    if (hasAscii(head, 0, 'fmt ') && !mpegWavFormats.includes(reader.u16())) return undefined;
    if (hasAscii(head, 0, 'data')) {
      return { start: position, end: Math.min(source.size, size ? position + size : Infinity) };
    }
    position += size + (size % 2);
  }
  return undefined;
}
