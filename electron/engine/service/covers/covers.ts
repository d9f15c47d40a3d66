import { readdir, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { pathOnVolume, volumeOf } from '../../../../shared/pair.ts';
import { openLocation, type AudioLocation } from '../../audio/location.ts';
import { embeddedPicture } from '../../audio/pictures.ts';
import { isHiddenName, kindOfFile, pickCover } from '../../catalogue/file-kinds.ts';
import { openFile, readAt, withSource } from '../../storage/byte-source.ts';
import { onDiskAsync } from '../../storage/disk-names.ts';
import { stampOf } from '../../storage/stamp.ts';
import { shownLibrary } from '../library.ts';
import type { TrackInAlbum } from '../shown-library.ts';
import { libraryTrack, openAudioOf, type ShownTrack } from '../track-audio.ts';
import { thumbnailOf, type Picture } from './thumbnails.ts';

const maxPictureBytes = 32_000_000;

/** A small JPEG of the track's cover, from the first place that gives a usable one. */
export async function coverOf(shown: ShownTrack): Promise<Uint8Array | undefined> {
  for (const find of placesOf(shown)) {
    const thumbnail = await find()
      .then((picture) => picture && thumbnailOf(picture))
      .catch(() => undefined);
    if (thumbnail) return thumbnail;
  }
  return undefined;
}

type Place = () => Promise<Picture | undefined>;

/** A player's copy seldom holds its cover, and is slow to read, so its source is asked first. */
function placesOf(shown: ShownTrack): Place[] {
  if ('id' in shown) return placesInLibrary(libraryTrack(shown.id));
  const { origin, fileIdentity, path, bytes, album } = shown.track;
  const inLibrary = shownLibrary()?.withIdentity(origin?.identity ?? fileIdentity ?? '');
  const file = join((volumeOf(path) === 'card' && shown.card) || shown.player, pathOnVolume(path));
  const onPlayer: Place = () =>
    Promise.resolve({
      key: `${file} ${bytes} ${album}`,
      read: () => withSource(openAudioOf(shown), embeddedPicture),
    });
  if (inLibrary) return [...placesInLibrary(inLibrary), onPlayer];
  const ofSource = origin && isLocal(origin.source) ? placesOfFile(origin.source) : [];
  return [...ofSource, onPlayer, () => pictureInFolder(dirname(file))];
}

/** The path comes from the player, which must not make Cradle reach for a server. */
function isLocal(path: string): boolean {
  return isAbsolute(path) && !/^[\\/]{2}/.test(path);
}

function placesInLibrary({ track, album: { cover } }: TrackInAlbum): Place[] {
  return [() => pictureInAudio(track.location), ...(cover ? [() => pictureFile(cover)] : [])];
}

function placesOfFile(path: string): Place[] {
  return [() => pictureInAudio({ path }), () => pictureInFolder(dirname(path))];
}

async function pictureInFolder(folder: string): Promise<Picture | undefined> {
  const names = await readdir(folder);
  const name = pickCover(
    names.filter((name) => kindOfFile(name) === 'picture' && !isHiddenName(name)),
  );
  return name === undefined ? undefined : pictureFile(join(folder, name));
}

async function pictureInAudio(location: AudioLocation): Promise<Picture> {
  const { path, entry = '', range } = location;
  return {
    key: `${path} ${stampOf(await onDiskAsync(path, (raw) => stat(raw)))} ${entry} ${range?.start ?? 0}`,
    read: () => withSource(openLocation(location), embeddedPicture),
  };
}

async function pictureFile(path: string): Promise<Picture> {
  return {
    key: `${path} ${stampOf(await onDiskAsync(path, (raw) => stat(raw)))}`,
    read: () =>
      withSource(openFile(path), async (file) =>
        file.size > maxPictureBytes ? undefined : readAt(file, 0, file.size),
      ),
  };
}
