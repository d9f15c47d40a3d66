import { CradleError } from '../../../../../shared/errors.ts';
import { hasAscii } from '../../../../../shared/formats/binary/ascii.ts';
import { Reader } from '../../../../../shared/formats/binary/reader.ts';
import { Writer } from '../../../../../shared/formats/binary/writer.ts';
import { search, type Input } from '../input.ts';
import type { Packet, Stream } from '../stream.ts';

// The first four bytes tell the objects' GUIDs apart.
const fileProperties = '\xa1\xdc\xab\x8c';
const streamProperties = '\x91\x07\xdc\xb7';

const dataObject = Buffer.from('3626b2758e66cf11a6d900aa0062ce6c', 'hex');

const objectHeadBytes = 24;
const headerHeadBytes = 30;
const dataHeadBytes = 50;
const maxPropertyBytes = 1 << 16;
const maxStreams = 127;
const maxPacketBytes = 1 << 20;
/** By a length type's two bits. */
const fieldBytes = [0, 1, 2, 4];

export function asfStream(input: Input): Stream {
  const headerEnd = objectSize(input, 0);
  const objects = propertyObjects(input, headerEnd);
  // A tagger that shrinks the header can leave the end of the old one behind it.
  const dataStart = search(input, dataObject, headerEnd);
  const file = objects.find((object) => hasAscii(object, 0, fileProperties));
  if (!file) throw new CradleError('damaged', 'Its WMA header lacks the file properties.');
  const properties = new Reader(file, 'little').seek(80);
  const prerollMs = properties.u32();
  const packetBytes = properties.seek(96).u32();
  if (packetBytes < 16 || packetBytes > maxPacketBytes) {
    throw new CradleError(
      'damaged',
      `Its WMA header gives ${packetBytes} bytes as the packet size.`,
    );
  }
  const declaredEnd = dataStart + objectSize(input, dataStart);
  // A recording that was never closed leaves the size open.
  const isWhole = declaredEnd > dataStart + dataHeadBytes && declaredEnd <= input.size;
  const end = isWhole ? declaredEnd : input.size;

  function* packets(): Generator<Packet> {
    yield { bytes: plainHeader(input, objects, dataStart) };
    let reachedMs: number | undefined;
    for (let at = dataStart + dataHeadBytes; at + packetBytes <= end; at += packetBytes) {
      const bytes = input.bytes(at, packetBytes);
      // Zeros where a packet should be would decode as silence, and hide the loss.
      if (bytes[0] === 0 && bytes[1] === 0) continue;
      if (isWhole) {
        yield { bytes };
        continue;
      }
      // A packet is sent at most the preroll ahead of its sound.
      const sentMs = sendTime(bytes);
      reachedMs ??= sentMs + prerollMs;
      yield { bytes, seconds: Math.max(0, sentMs - reachedMs) / 1000 };
      reachedMs = Math.max(reachedMs, sentMs);
    }
  }
  return { coding: { kind: 'wma' }, packets: packets() };
}

function objectSize(input: Input, at: number): number {
  const size = Number(new Reader(input.bytes(at, objectHeadBytes), 'little').seek(16).i64());
  return Math.max(objectHeadBytes, size);
}

function propertyObjects(input: Input, headerEnd: number): Uint8Array[] {
  const objects: Uint8Array[] = [];
  const end = Math.min(headerEnd, input.size) - objectHeadBytes;
  for (let at = headerHeadBytes; at <= end && objects.length <= maxStreams;) {
    const size = objectSize(input, at);
    const isWanted = [fileProperties, streamProperties].some((id) =>
      hasAscii(input.bytes(at, 4), 0, id),
    );
    if (isWanted && size <= maxPropertyBytes) objects.push(input.bytes(at, size));
    at += size;
  }
  return objects;
}

/** The header without tags and pictures: the decoder needs all of it at once. */
function plainHeader(input: Input, objects: Uint8Array[], dataStart: number): Uint8Array {
  const size = objects.reduce((sum, object) => sum + object.length, headerHeadBytes);
  const header = new Writer('little').bytes(input.bytes(0, 16)).unsigned(size, 8);
  header.u32(objects.length).bytes(input.bytes(28, 2));
  for (const object of objects) header.bytes(object);
  return header.bytes(input.bytes(dataStart, dataHeadBytes)).finish();
}

function sendTime(packet: Uint8Array): number {
  const reader = new Reader(packet, 'little');
  const first = reader.u8();
  const lengthTypes = first & 0x80 ? reader.skip(first & 0x0f).u8() : first;
  reader.skip(1);
  for (const shift of [5, 1, 3]) reader.skip(fieldBytes[(lengthTypes >> shift) & 3] ?? 0);
  return reader.u32();
}
