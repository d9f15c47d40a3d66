import type { AudioFormat } from '../../../../shared/audio-format.ts';
import { hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import { Reader } from '../../../../shared/formats/binary/reader.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { detailsOfProfile } from '../adts.ts';
import type { Chunk } from '../payload/chunks.ts';
import { sampleDescriptions } from './mp4-boxes.ts';

const objectTypes = { aac: [0x40, 0x66, 0x67, 0x68], mp3: [0x69, 0x6b] };
/** By AAC's channel configuration. The track's own header often says 2 whatever it holds. */
const channelCounts = [0, 1, 2, 3, 4, 5, 6, 8];
/** AAC with spectral band replication, without and with parametric stereo. */
const efficientProfiles = [5, 29];
/** Behind a plain setup: a sync word, the profile 5, and a bit that says it is in use. */
const efficientExtension = 0x56e5;

/** music-metadata takes every `mp4a` track for plain AAC. */
export async function detailsOfSound(
  source: ByteSource,
  moov: Chunk,
): Promise<Partial<AudioFormat>> {
  const sound = (await sampleDescriptions(source, moov)).find((stsd) => hasAscii(stsd, 12, 'mp4a'));
  const esds = sound?.indexOf('esds') ?? -1;
  if (!sound || esds < 0) return {};

  // Three descriptors, each inside the one before: stream, decoder, and the codec's own setup.
  const reader = new Reader(sound, 'big').seek(esds + 8);
  descriptorLength(reader);
  const flags = reader.skip(2).u8();
  if (flags & 0x80) reader.skip(2);
  if (flags & 0x40) reader.skip(reader.u8());
  if (flags & 0x20) reader.skip(2);
  descriptorLength(reader);
  const objectType = reader.u8();
  if (objectTypes.mp3.includes(objectType)) return { codec: 'mp3' };
  if (!objectTypes.aac.includes(objectType)) return { codec: 'other' };
  return detailsOfAac(reader.bytes(descriptorLength(reader.skip(12))));
}

function detailsOfAac(setup: Uint8Array): Partial<AudioFormat> {
  const [first = 0, second = 0, high = 0, low = 0, last = 0] = setup;
  const isExtended = ((high << 8) | low) === efficientExtension && last >= 0x80;
  if (efficientProfiles.includes(first >> 3) || isExtended) return { highEfficiency: true };
  const channels = channelCounts[(second >> 3) & 15];
  return { ...(channels && { channels }), ...detailsOfProfile(first >> 3) };
}

function descriptorLength(reader: Reader): number {
  let [length, byte] = [0, 0x80];
  for (reader.skip(1); byte & 0x80; length = length * 128 + (byte & 0x7f)) byte = reader.u8();
  return length;
}
