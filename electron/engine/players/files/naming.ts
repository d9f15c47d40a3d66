import anyAscii from 'any-ascii';
import type { Tags } from '../../../../shared/tags.ts';
import { cutText, legalName } from '../../../../shared/names.ts';
import type { Firmware } from './firmware.ts';

export const maxFolderLength = 60;

export const unknownArtist = 'Unknown Artist';
export const unknownAlbum = 'Unknown Album';

/** Whose album a track is on. */
export function ownerOf(tags: Tags): string {
  return tags.albumArtist || tags.artist || unknownArtist;
}

/** `Album artist/Album/[disc-]NN Title`, in the tags' own text. */
export function namesOf(tags: Tags): { folders: string[]; stem: string } {
  const disc = tags.discNumber > 1 ? `${tags.discNumber}-` : '';
  const number =
    tags.trackNumber > 0 ? `${disc}${String(tags.trackNumber).padStart(2, '0')} ` : disc;
  // Firmware sorts file names letter by letter, which would put 10 before 2.
  const title = number ? tags.title : tags.title.replace(/^\d$/, '0$&');
  return { folders: [ownerOf(tags), tags.album || unknownAlbum], stem: number + title };
}

/** A legal name in the firmware's alphabet, of at most `maxBytes` in UTF-8. */
export function nameOnPlayer(text: string, firmware: Firmware, maxBytes: number): string {
  const romanised = cutText(text, 1024)
    .normalize()
    // Emoji come back as ":guitar:".
    .replace(firmware.foreignCharacters, (run) => anyAscii(run).replace(/:(\w+):/g, ' $1 '));
  let name = legalName(romanised, maxBytes);
  for (let length = maxBytes; length > 1 && Buffer.byteLength(name) > maxBytes;) {
    name = legalName(romanised, --length);
  }
  return name;
}
