// Loads covers and lyrics, for the player that asks for them.

import { decodeUnknown } from '../../../shared/formats/binary/code-pages.ts';
import { maxLyricsBytes } from '../../../shared/formats/lyrics/lrc.ts';
import type { Track } from '../../../shared/model.ts';
import { embeddedLyrics } from '../audio/lyrics.ts';
import { embeddedPicture, maxPictureBytes, scalePicture } from '../audio/pictures.ts';
import { isAboutContent } from '../audio/tags/write.ts';
import { trackOpenerOf } from '../players/listen.ts';
import { openFile, readAt, withSource } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { ExtrasUpdate, Job } from '../types/job.ts';
import { ScratchFolder } from './scratch-folder.ts';
import { sourceFileOf, type SourceFile } from './source-files.ts';

type Opener = () => Promise<ByteSource>;

/** Gives what `use` makes of a track's audio file. */
export type SourceReader = <Result>(
  source: CatalogueTrack,
  use: (file: ByteSource) => Promise<Result>,
) => Promise<Result>;

export function readWith(open: (source: CatalogueTrack) => Promise<SourceFile>): SourceReader {
  return async (source, use) => {
    const file = await open(source);
    return withSource(file.open(), use).finally(() => file.release());
  };
}

/** Offers what is out of date for the tracks that stay. The job's last commit writes it. */
export async function updateExtras(job: Job, task: Task): Promise<void> {
  const {
    effects: { extras = [] },
    sourcePlayer,
  } = job;
  if (extras.length === 0) return;
  const { signal = new AbortController().signal } = task;
  const report = progressReporter(task);
  const scratch = new ScratchFolder();
  const openOnPlayer = sourcePlayer && trackOpenerOf(sourcePlayer.player);
  const read = readWith((source) => sourceFileOf(source, openOnPlayer, scratch, signal));
  try {
    for (const [done, update] of extras.entries()) {
      if (signal.aborted) return;
      report({ phase: 'reading', item: update.track.title, done, total: extras.length });
      await offerExtras(job, update, read, { mayRemove: true });
    }
  } finally {
    await scratch.remove();
  }
}

/**
 * Offers the player a track's cover and lyrics. With `mayRemove`, those that the source has lost
 * are taken away. What cannot be read just now is left as it is, for a later job.
 */
export async function offerExtras(
  { opened: { player }, sourcePlayer }: Pick<Job, 'opened' | 'sourcePlayer'>,
  { track, source, extras: { cover, lyrics } }: ExtrasUpdate,
  read: SourceReader,
  { mayRemove = false } = {},
): Promise<void> {
  const original = sourcePlayer && originals(sourcePlayer).get(source.id);
  const copied = original && sourcePlayer.player.companionsOf?.(original);
  const opener = (here?: string, there?: string): Opener | undefined => {
    if (sourcePlayer && there) return () => sourcePlayer.volume.open(there);
    return here === undefined ? undefined : () => openFile(here);
  };

  if (cover) {
    const { madeFrom, inside = source, beside } = cover;
    const open = opener(beside, copied?.cover);
    const load = async (pixels: number): Promise<Uint8Array | undefined> => {
      const scaled = (loading: Promise<Uint8Array | undefined>): Promise<Uint8Array | undefined> =>
        loading.then((picture) => picture && scalePicture(picture, pixels)).catch(unlessUnread);
      const embedded = await scaled(read(inside, embeddedPicture));
      return embedded ?? (open && scaled(headOf(open, maxPictureBytes + 1)));
    };
    await player
      .offerCover(track, load, mayRemove ? madeFrom : madeFrom || undefined)
      .catch(() => undefined);
  }

  const madeFrom = lyrics?.madeFrom || (copied?.lyrics ? 'another player' : '');
  if (lyrics && (madeFrom || mayRemove)) {
    const open = opener(source.lyricsFile?.path, copied?.lyrics);
    const load = async (): Promise<string | undefined> => {
      const bytes = open && (await headOf(open, maxLyricsBytes + 1));
      const text = bytes && bytes.length <= maxLyricsBytes ? decodeUnknown(bytes).trim() : '';
      return text || (source.lyrics && read(source, embeddedLyrics).catch(unlessUnread));
    };
    await player.offerLyrics?.(track, load, madeFrom).catch(() => undefined);
  }
}

const tracksOfPlayers = new WeakMap<object, Map<string, Track>>();

function originals({ player }: NonNullable<Job['sourcePlayer']>): Map<string, Track> {
  const tracks =
    tracksOfPlayers.get(player) ?? new Map(player.contents.tracks.map((one) => [one.id, one]));
  tracksOfPlayers.set(player, tracks);
  return tracks;
}

function headOf(open: Opener, maxBytes: number): Promise<Uint8Array> {
  return withSource(open(), (file) => readAt(file, 0, Math.min(file.size, maxBytes)));
}

/** A bad picture is no cover. */
function unlessUnread(error: unknown): undefined {
  if (!isAboutContent(error)) throw error;
  return undefined;
}
