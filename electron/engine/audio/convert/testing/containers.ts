import { createOggEncoder } from 'wasm-media-encoders';
import { Writer } from '../../../../../shared/formats/binary/writer.ts';
import { demux } from '../containers/demux.ts';
import { bytesInput, type Input } from '../input.ts';

export function inputOf(file: Uint8Array): Input {
  return bytesInput(new Uint8Array(file));
}

export const words = (...values: number[]) =>
  values.reduce((writer, value) => writer.u32(value), new Writer('big')).finish();

export function box(type: string, ...parts: (Uint8Array | string)[]) {
  const body = Buffer.concat([type, ...parts].map((part) => Buffer.from(part)));
  return Buffer.concat([words(body.length + 4), body]);
}

/** The frames of a 44.1 kHz file from `flac`, in an MP4 file. */
export function mp4(flac: Uint8Array, layout: 'tables first' | 'tables last' | 'fragments') {
  const [stream] = demux(inputOf(flac), { container: 'flac' });
  const frames = Array.from(stream!.packets, ({ bytes }) => bytes);
  const sizes = frames.map(({ length }) => length);
  const listed = layout === 'fragments' ? [] : sizes;
  const moov = (dataStart: number) => {
    const stbl = box(
      'stbl',
      box('stsd', words(0, 1), box('fLaC', new Uint8Array(28))),
      // Nothing is promised of the last frame, which is shorter.
      box('stts', words(0, 1, frames.length - 1, 4096)),
      box('stsz', words(0, 0, listed.length, ...listed)),
      box('stsc', words(0, 2, 1, 1, 1, 2, frames.length - 1, 1)),
      box('stco', words(0, 2, dataStart, dataStart + sizes[0]!)),
    );
    const mdia = [
      box('mdhd', words(0, 0, 0, 44_100)),
      box('hdlr', words(0, 0), 'soun'),
      box('minf', stbl),
    ];
    const trak = box('trak', box('tkhd', words(0, 0, 0, 1)), box('mdia', ...mdia));
    return box('moov', trak, box('mvex', box('trex', words(0, 1, 1, 0, 0))));
  };
  const moof = (size: number, dataOffset: number) =>
    box(
      'moof',
      box('traf', box('tfhd', words(0, 1)), box('trun', words(0x201, 1, dataOffset, size))),
    );
  const [ftyp, mdat] = [box('ftyp', 'M4A '), box('mdat', ...frames)];
  if (layout === 'tables last') return Buffer.concat([ftyp, mdat, moov(ftyp.length + 8)]);
  if (layout === 'tables first')
    return Buffer.concat([ftyp, moov(ftyp.length + moov(0).length + 8), mdat]);
  const fragments = frames.flatMap((frame) => [
    moof(frame.length, moof(0, 0).length + 8),
    box('mdat', frame),
  ]);
  return Buffer.concat([ftyp, moov(0), ...fragments]);
}

/** A 16-bit stereo 44.1 kHz AIFF file of silence, with a chunk of noise behind the samples. */
export function aiff(seconds: number) {
  const samples = seconds * 44_100;
  const chunk = (id: string, body: Uint8Array) =>
    Buffer.concat([Buffer.from(id), words(body.length), body]);
  const common = new Writer('big').u16(2).u32(samples).u16(16).u16(0x400e).u16(44_100).zeros(6);
  const chunks = [
    chunk('COMM', common.finish()),
    chunk('SSND', new Uint8Array(8 + samples * 4)),
    chunk('ID3 ', Buffer.alloc(80_000, 'tag')),
  ];
  return chunk('FORM', Buffer.concat([Buffer.from('AIFF'), ...chunks]));
}

export async function vorbis({ seconds = 1, sampleRate = 44_100, serial = 1 }) {
  const encoder = await createOggEncoder();
  encoder.configure({ channels: 1, sampleRate, oggSerialNo: serial });
  const warble = Float32Array.from({ length: sampleRate / 10 }, (_, at) => Math.sin(at ** 1.2) / 2);
  const pages = Array.from({ length: seconds * 10 }, () => encoder.encode([warble]).slice());
  return Buffer.concat([...pages, encoder.finalize()]);
}

/** One packet on as many pages as it needs, without their checksums. */
export function oggPages(packet: Uint8Array, { isFirst = false, serial = 9 } = {}) {
  const file = new Writer('little');
  const pageBytes = 255 * 255;
  for (let at = 0; at <= packet.length; at += pageBytes) {
    const body = packet.subarray(at, at + pageBytes);
    const lacing = [
      ...Array<number>(Math.floor(body.length / 255)).fill(255),
      body.length % 255,
    ].slice(0, 255);
    file
      .bytes(Buffer.from('OggS\0'))
      .u8(isFirst ? 2 : Number(at > 0))
      .zeros(8)
      .u32(serial)
      .zeros(8);
    file.u8(lacing.length).bytes(Uint8Array.from(lacing)).bytes(body);
  }
  return file.finish();
}
