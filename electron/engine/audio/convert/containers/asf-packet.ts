// A data packet, as in section 5.2 of the ASF specification.
import { CradleError } from '../../../../../shared/errors.ts';
import { Reader } from '../../../../../shared/formats/binary/reader.ts';

interface Payload {
  stream: number;
  /** It goes on from the stream's last payload. */
  continues: boolean;
  bytes: Uint8Array;
}

interface AsfPacket {
  sentMs: number;
  payloads: Payload[];
}

const lost: AsfPacket = { sentMs: 0, payloads: [] };

/** A damaged packet has no payloads, and the length check tells of the loss. */
export function readAsfPacket(bytes: Uint8Array): AsfPacket {
  // Zeros where a packet should be would decode as silence.
  if (bytes[0] === 0 && bytes[1] === 0) return lost;
  try {
    return readFields(new Reader(bytes, 'little'));
  } catch (error) {
    if (error instanceof CradleError) return lost;
    throw error;
  }
}

function readFields(reader: Reader): AsfPacket {
  const first = reader.u8();
  const packetTypes = first & 0x80 ? reader.skip(first & 0x0f).u8() : first;
  const payloadTypes = reader.u8();
  const [length, , padding = 0] = [5, 1, 3].map((shift) => field(reader, packetTypes >> shift));
  const sentMs = reader.u32();
  reader.skip(2);
  const several = packetTypes & 1 ? reader.u8() : undefined;
  const payloads: Payload[] = [];
  for (let left = (several ?? 1) & 0x3f; left > 0; left--) {
    const stream = reader.u8() & 0x7f;
    const [, offset, extraBytes = 0] = [4, 2, 0].map((shift) =>
      field(reader, payloadTypes >> shift),
    );
    reader.skip(extraBytes);
    const rest = (length || reader.data.length) - padding - reader.offset;
    const bytes = reader.bytes(several === undefined ? rest : field(reader, several >> 6));
    if (extraBytes !== 1) payloads.push({ stream, continues: offset !== 0, bytes });
    else {
      // A "compressed" payload is several small ones, each behind its length.
      for (const group = new Reader(bytes, 'little'); group.remaining > 0;) {
        payloads.push({ stream, continues: false, bytes: group.bytes(group.u8()) });
      }
    }
  }
  return { sentMs, payloads };
}

/** The low two bits of `type` give the width, and 0 leaves the field out. */
function field(reader: Reader, type: number): number {
  const width = ([undefined, 'u8', 'u16', 'u32'] as const)[type & 3];
  return width ? reader[width]() : 0;
}
