import { playableOf, type Playable } from '../audio/playable.ts';
import { readAt, withSource } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { libraryTrack, openAudioOf, type ShownTrack } from './track-audio.ts';

export interface AudioPiece {
  /** Of the whole track. */
  size: number;
  mimeType: string;
  bytes: Uint8Array;
}

const idleMs = 30_000;

/** The track that was last read stays open for a while, with what has been decoded of it. */
let last: { key: string; playable: Promise<Playable>; timer: NodeJS.Timeout } | undefined;

/** A part of a track, in a format that the page can play. */
export async function readAudio(request: {
  shown: ShownTrack;
  position: number;
  length: number;
}): Promise<AudioPiece> {
  const { shown, position, length } = request;
  const key = JSON.stringify(shown);
  if (last?.key !== key) {
    closeLast();
    last = { key, playable: open(shown), timer: setTimeout(closeLast, idleMs) };
  }
  const opened = last;
  opened.timer.refresh();
  try {
    const playable = await opened.playable;
    const { size, mimeType } = playable;
    return { size, mimeType, bytes: await readAt(playable, position, length) };
  } catch (error) {
    if (last === opened) closeLast();
    throw error;
  }
}

function closeLast(): void {
  clearTimeout(last?.timer);
  last?.playable.then((playable) => playable.close()).catch(() => undefined);
  last = undefined;
}

async function open(shown: ShownTrack): Promise<Playable> {
  if ('player' in shown) return playableOf(await openedForEachRead(() => openAudioOf(shown)));
  const { span } = libraryTrack(shown.id).track.location;
  const source = await openAudioOf(shown);
  return playableOf(source, span).catch(async (error: unknown) => {
    await source.close();
    throw error;
  });
}

/** Holds no handle between reads, because one would keep the player from being ejected. */
async function openedForEachRead(openSource: () => Promise<ByteSource>): Promise<ByteSource> {
  return {
    size: await withSource(openSource(), ({ size }) => Promise.resolve(size)),
    read: (position, into) => withSource(openSource(), (source) => source.read(position, into)),
    close: () => Promise.resolve(),
  };
}
