import type { Track } from '../../../../shared/model.ts';
import { extensionOf, legalName } from '../../../../shared/names.ts';
import { encodeId3v2 } from '../../../../shared/formats/mpeg/id3.ts';
import { streamOf } from '../../storage/byte-source.ts';
import { pruneFolders } from '../../storage/durable.ts';
import type { Volume } from '../../storage/volume.ts';
import type { Audio, Player } from '../player.ts';
import type { Firmware } from './firmware.ts';
import { maxFolderLength, namesOf } from './naming.ts';
import { makePlacer } from './placer.ts';
import { rewriteTrack } from './rewrite.ts';
import type { Shelf } from './shelf.ts';

type FileHandling = Pick<
  Player,
  | 'offerCover'
  | 'pruneFolders'
  | 'strays'
  | 'plays'
  | 'placer'
  | 'encode'
  | 'rewrite'
  | 'openAudio'
  | 'exportOf'
>;

const otherAudio = /^(mp2|flac|ogg|oga|opus|m4a|m4b|aac|aiff?)$/;

/** The half of a player that is the same wherever tracks are ordinary files. */
export function fileHandling(volume: Volume, firmware: Firmware, shelf: Shelf): FileHandling {
  const isStray = (path: string): boolean =>
    otherAudio.test(extensionOf(path)) && !firmware.extensions.includes(extensionOf(path));
  return {
    strays: () => Promise.resolve(shelf.contents.files.filter(isStray)),
    offerCover: () => Promise.resolve(),
    pruneFolders: (paths) => pruneFolders(volume, paths),
    plays: (format) => firmware.plays(format),
    placer: () => makePlacer(firmware, shelf.contents, shelf.tracks),
    encode,
    rewrite: (from, to) => rewriteTrack(volume, from, to),
    openAudio: (track) => volume.open(track.path),
    exportOf: (track) => ({
      path: exportPath(track, firmware),
      chunks: streamOf(() => volume.open(track.path)),
    }),
  };
}

async function* encode(track: Track, audio: Audio): AsyncGenerator<Uint8Array> {
  if (audio.format.container === 'mpeg') yield encodeId3v2(track);
  yield* audio.chunks;
}

/** Cradle's own copies get back the letters that the player's disk lacks; others keep their names. */
function exportPath(track: Track, firmware: Firmware): string {
  const extension = extensionOf(track.path);
  if (track.origin) {
    const { folders, stem } = namesOf(track);
    const names = folders.map((name) => legalName(name, maxFolderLength));
    return [...names, `${legalName(stem)}.${extension}`].join('/');
  }
  const names = track.path.slice(0, -extension.length - 1).split('/');
  if (names.length > 1 && names[0]?.toLowerCase() === firmware.folders.music.toLowerCase())
    names.shift();
  return `${names.map((name) => legalName(name)).join('/')}.${extension}`;
}
