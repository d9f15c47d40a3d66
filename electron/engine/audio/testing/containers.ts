import { createOggEncoder } from 'wasm-media-encoders';
import { Writer } from '../../../../shared/formats/binary/writer.ts';

export const words = (...values: number[]) =>
  values.reduce((writer, value) => writer.u32(value), new Writer('big')).finish();

export function box(type: string, ...parts: (Uint8Array | string)[]) {
  const body = Buffer.concat([type, ...parts].map((part) => Buffer.from(part)));
  return Buffer.concat([words(body.length + 4), body]);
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

export async function vorbis({ seconds = 1, sampleRate = 44_100, serial = 1, clicks = false }) {
  const encoder = await createOggEncoder();
  encoder.configure({ channels: 1, sampleRate, oggSerialNo: serial });
  const warble = Float32Array.from({ length: sampleRate / 10 }, (_, at) => Math.sin(at ** 1.2) / 2);
  // They make the encoder change the length of its blocks.
  if (clicks) warble.fill(0, 200);
  const pages = Array.from({ length: seconds * 10 }, () =>
    encoder.encode([clicks ? warble.subarray(0, 3333) : warble]).slice(),
  );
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
