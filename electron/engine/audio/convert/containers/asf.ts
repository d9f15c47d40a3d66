import { CradleError } from '../../../../../shared/errors.ts';
import { hasAscii } from '../../../../../shared/formats/binary/ascii.ts';
import { Reader } from '../../../../../shared/formats/binary/reader.ts';
import { Writer } from '../../../../../shared/formats/binary/writer.ts';
import { search, type Input } from '../input.ts';
import type { Packet, Stream } from '../stream.ts';
import { readAsfPacket } from './asf-packet.ts';

// The first four bytes tell the objects' GUIDs apart.
const fileProperties = '\xa1\xdc\xab\x8c';
const streamProperties = '\x91\x07\xdc\xb7';
const audioMedia = '\x40\x9e\x69\xf8';

const dataObject = Buffer.from('3626b2758e66cf11a6d900aa0062ce6c', 'hex');

const objectHeadBytes = 24;
const headerHeadBytes = 30;
const dataHeadBytes = 50;
const maxPropertyBytes = 1 << 16;
const maxStreams = 127;
const maxPacketBytes = 1 << 20;
const packetSizeOffset = 96;
/** Of a packet with a single payload, and none of the optional fields. */
const plainPacketHead = Uint8Array.of(0x82, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1);

/**
 * The first sound track. The decoder would take every stream's bytes for sound, pictures too, so it
 * gets packets of our making, with one block each.
 */
export function asfStream(input: Input): Stream {
  const headerEnd = objectSize(input, 0);
  const objects = propertyObjects(input, headerEnd);
  // A tagger that shrinks the header can leave the end of the old one behind it.
  const dataStart = search(input, dataObject, headerEnd);
  const file = objects.find((object) => hasAscii(object, 0, fileProperties));
  if (!file) throw new CradleError('damaged', 'Its WMA header lacks the file properties.');
  const properties = new Reader(file, 'little').seek(80);
  const prerollMs = properties.u32();
  const packetBytes = properties.seek(packetSizeOffset).u32();
  if (packetBytes < 16 || packetBytes > maxPacketBytes) {
    throw new CradleError(
      'damaged',
      `Its WMA header gives ${packetBytes} bytes as the packet size.`,
    );
  }
  const streams = objects.filter((object) => hasAscii(object, 0, streamProperties));
  const { sound, soundNumber, blockBytes } = soundOf(streams);
  const declaredEnd = dataStart + objectSize(input, dataStart);
  // A recording that was never closed leaves the size open.
  const isWhole = declaredEnd > dataStart + dataHeadBytes && declaredEnd <= input.size;
  const end = isWhole ? declaredEnd : input.size;
  const header = plainHeader(input, [withPacketSize(file, blockBytes), sound], dataStart);
  // Of a file with a picture, the header gives the length of the longer of the two.
  const isLengthKnown = isWhole && streams.length === 1;

  function* packets(): Generator<Packet> {
    yield { bytes: header };
    let reachedMs: number | undefined;
    let held: Uint8Array = new Uint8Array(0);
    for (let at = dataStart + dataHeadBytes; at + packetBytes <= end; at += packetBytes) {
      const { sentMs, payloads } = readAsfPacket(input.bytes(at, packetBytes));
      for (const { stream, continues, bytes } of payloads) {
        if (stream !== soundNumber) continue;
        held = continues ? Buffer.concat([held, bytes]) : bytes;
        for (; held.length >= blockBytes; held = held.subarray(blockBytes)) {
          yield { bytes: Buffer.concat([plainPacketHead, held.subarray(0, blockBytes)]) };
        }
        if (isLengthKnown) continue;
        // A packet is sent at most the preroll ahead of its sound.
        reachedMs ??= sentMs + prerollMs;
        yield { bytes: new Uint8Array(0), seconds: Math.max(0, sentMs - reachedMs) / 1000 };
        reachedMs = Math.max(reachedMs, sentMs);
      }
    }
  }
  return { coding: { kind: 'wma' }, packets: packets() };
}

function soundOf(streams: Uint8Array[]): {
  sound: Uint8Array;
  soundNumber: number;
  blockBytes: number;
} {
  const sound = streams.find((object) => hasAscii(object, objectHeadBytes, audioMedia));
  if (!sound) throw new CradleError('not-audio', 'It has no sound track.');
  const reader = new Reader(sound, 'little');
  const [soundNumber, blockBytes] = [reader.seek(72).u8() & 0x7f, reader.seek(90).u16()];
  if (blockBytes === 0) throw new CradleError('damaged', 'Its WMA header names no block size.');
  return { sound, soundNumber, blockBytes };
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

function withPacketSize(file: Uint8Array, blockBytes: number): Uint8Array {
  const copy = Buffer.from(file);
  copy.writeUInt32LE(plainPacketHead.length + blockBytes, packetSizeOffset);
  return copy;
}
