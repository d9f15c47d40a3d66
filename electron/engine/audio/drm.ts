import type { Container } from '../../../shared/audio-format.ts';
import { CradleError } from '../../../shared/errors.ts';
import { hasAscii } from '../../../shared/formats/binary/ascii.ts';
import { readAt } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { sampleDescriptions, topBox } from './metadata/mp4-boxes.ts';
import { asf, chunksIn, listChunks } from './payload/chunks.ts';

const encryptedSampleEntries = ['drms', 'enca', 'aavd'];
/** How the ids of ASF's two encryption objects begin. */
const encryptionObjects = ['fbb3112223bdd211b4b7', '14e68a292226174cb935'];
const firstAsfObject = 30;

export async function refuseProtected(source: ByteSource, container: Container): Promise<void> {
  const isLocked = container === 'mp4' ? isLockedMp4 : container === 'asf' && isLockedAsf;
  if (!isLocked || !(await isLocked(source))) return;
  throw new CradleError('protected', 'It is locked with DRM.', {
    remedy: 'Get an unprotected copy from where you bought it.',
  });
}

async function isLockedMp4(source: ByteSource): Promise<boolean> {
  if (hasAscii(await readAt(source, 0, 12), 4, 'ftypM4P ')) return true;
  const moov = await topBox(source, 'moov');
  const descriptions = moov ? await sampleDescriptions(source, moov) : [];
  return descriptions.some((stsd) => encryptedSampleEntries.some((id) => hasAscii(stsd, 12, id)));
}

async function isLockedAsf(source: ByteSource): Promise<boolean> {
  const objects = await listChunks(chunksIn(source, asf, firstAsfObject));
  return objects.some(({ id }) => encryptionObjects.some((start) => id.startsWith(start)));
}
