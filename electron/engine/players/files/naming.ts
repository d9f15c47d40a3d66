import { crc32 } from 'node:zlib';
import anyAscii from 'any-ascii';
import { isSurelyChinese } from '../../../../shared/formats/binary/code-pages.ts';
import { episodePrefix } from '../../../../shared/podcasts.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { cutText, fileNameOf, legalName, stemOf } from '../../../../shared/names.ts';
import type { Firmware } from './firmware.ts';

export const maxFolderLength = 60;

export const unknownArtist = 'Unknown Artist';
export const unknownAlbum = 'Unknown Album';

/** Whose album a track is on. */
export function ownerOf(tags: Tags): string {
  return tags.albumArtist || tags.artist || unknownArtist;
}

/** A new track says whether its title is only its file's name. One on a player shows it by its source. */
type Named = Tags & { untitled?: boolean; origin?: { source?: string } };

/** `Album artist/Album/[disc-]NN Title`, in the tags' own text. */
export function namesOf(tags: Named): { folders: string[]; stem: string } {
  const date = tags.spokenWord === 'podcast' ? episodePrefix(tags) : undefined;
  const stem = date === undefined ? numberedTitle(tags) : date + tags.title;
  return { folders: [ownerOf(tags), tags.album || unknownAlbum], stem };
}

/** A number at the start of a title, with or without a disc. "1.5", "1-800" and "1st" are none. */
const leadingNumber = /^(?:(\d\d?)-(?=\d\d))?(\d+)(?=$|[ _)]|[.-](?!\d))/;

function numberedTitle({ title, trackNumber, discNumber, untitled, origin }: Named): string {
  const disc = discNumber > 1 ? `${discNumber}-` : '';
  // Firmware sorts file names letter by letter, which would put 10 before 2.
  if (!trackNumber) return disc ? disc + title : title.replace(/^\d$/, '0$&');
  const number = disc + String(trackNumber).padStart(2, '0');
  const [own = '', ownDisc, ownNumber] = leadingNumber.exec(title) ?? [];
  const saysIt =
    Number(ownNumber) === trackNumber && (!ownDisc || Number(ownDisc) === (discNumber || 1));
  // A bare digit may be a word, as in "7 Years", unless the title is only the file's name.
  const isFileName = untitled ?? title === stemOf(fileNameOf(origin?.source ?? '')).normalize();
  const isWord = !isFileName && /^\d($| [^-])/.test(title);
  return saysIt && !isWord ? number + title.slice(own.length) : `${number} ${title}`;
}

/**
 * A legal name in the firmware's alphabet, of at most `maxBytes` in UTF-8. The only readings of
 * Han characters at hand are Chinese, so where a name may be Japanese, a short code stands for
 * each run of them.
 */
export function nameOnPlayer(text: string, firmware: Firmware, maxBytes: number): string {
  const short = cutText(text, 1024).normalize();
  if (!/\p{Script=Han}/u.test(short) || isSurelyChinese(short))
    return romanisedName(short, firmware, maxBytes);
  const coded = short.replace(firmware.foreignCharacters, (run) =>
    run.replace(/\p{Script=Han}+/gu, (han) => ` ${codeOf(han)} `),
  );
  return romanisedName(coded, firmware, maxBytes);
}

/** Like `nameOnPlayer`, but with a Chinese reading for every Han character. */
export function romanisedName(text: string, firmware: Firmware, maxBytes: number): string {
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

/** Four hexadecimal digits, so that two artists do not come to share a folder. */
function codeOf(text: string): string {
  return (crc32(text) & 0xffff).toString(16).toUpperCase().padStart(4, '0');
}
