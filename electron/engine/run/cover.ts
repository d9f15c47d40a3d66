import { embeddedPicture, scalePicture } from '../audio/pictures.ts';
import { openFile, readAt, withSource } from '../storage/byte-source.ts';
import type { SourceFile } from './source-files.ts';

const maxPictureBytes = 32e6;

/** The cover in a track's file, or else the one in its folder. A bad picture is no cover. */
export async function coverOf(
  file: SourceFile,
  folderCover: string | undefined,
  pixels: number,
): Promise<Uint8Array | undefined> {
  const scaled = (loading: Promise<Uint8Array | undefined>): Promise<Uint8Array | undefined> =>
    loading.then((picture) => picture && scalePicture(picture, pixels)).catch(() => undefined);
  const embedded = await scaled(withSource(file.open(), embeddedPicture));
  if (embedded || !folderCover) return embedded;
  return scaled(
    withSource(openFile(folderCover), (picture) => readAt(picture, 0, maxPictureBytes)),
  );
}
