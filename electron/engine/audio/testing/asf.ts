import { Writer } from '../../../../shared/formats/binary/writer.ts';
import { sample } from './samples.ts';

const hex = (text: string) => Buffer.from(text, 'hex');
const wide = (text: string) => Buffer.from(`${text}\0`, 'utf16le');

export function asfObject(guid: string, body: Uint8Array) {
  return new Writer('little')
    .bytes(hex(guid))
    .unsigned(24 + body.length, 8)
    .bytes(body)
    .finish();
}

export function asfAttribute(name: string, value: string) {
  const body = new Writer('little').u16(1).u16(wide(name).length).bytes(wide(name));
  body.u16(0).u16(wide(value).length).bytes(wide(value));
  return asfObject('40a4d0d207e3d21197f000a0c95ea850', body.finish());
}

/** The sample WMA file with one more object in its header. */
export function wmaWith(object: Uint8Array, { isCounted = true } = {}) {
  const plain = sample('v2.wma');
  const end = plain.readUInt32LE(16);
  const file = Buffer.concat([plain.subarray(0, end), object, plain.subarray(end)]);
  file.writeUInt32LE(end + object.length, 16);
  file.writeUInt32LE(file.readUInt32LE(24) + Number(isCounted), 24);
  return file;
}

/** The sample WMA file with a second stream, of which a packet stands in front of the sound. */
export function wmv() {
  const stream = new Writer('little').bytes(hex('c0ef19bc4d5bcf11a8fd00805f5c442b')).zeros(24);
  stream.u32(51).u32(0).u16(2).u32(0).zeros(9).u16(40).u32(40).zeros(36);
  const file = wmaWith(asfObject('9107dcb7b7a9cf118ee600c00c205365', stream.finish()));
  const data = file.readUInt32LE(16);
  const packets = file.subarray(data + 50);
  // The bytes of sound, which a decoder that took them would play twice.
  const picture = Buffer.from(packets.subarray(0, file.readUInt32LE(30 + 96)));
  const firstPayload = picture.indexOf(0x5d) + 10;
  for (let at = firstPayload; picture[at]; at += 17 + picture.readUInt16LE(at + 15))
    picture[at] = 2;
  file.writeUInt32LE(file.readUInt32LE(data + 16) + picture.length, data + 16);
  return Buffer.concat([file.subarray(0, data + 50), picture, packets]);
}
