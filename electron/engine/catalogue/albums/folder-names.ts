// What the names of folders say of the music in them.
import { baseName, fold, folderOf, within } from '../../../../shared/names.ts';
import { isZipName } from '../../audio/zip.ts';

const discWord = String.raw`(?:cd|dis[ck]|disque|disco|dysk|диск|lp|tape|cassette)`;
const numberWords = 'one two three four five six seven eight nine ten'.split(' ');
const discNumber = String.raw`[\s._#-]*(\d{1,2}(?!\d)|(?:${numberWords.join('|')})\b)`;
const discFolder = new RegExp(
  String.raw`^[([]?${discWord}${discNumber}|^(?:part|teil)${discNumber}$`,
  'i',
);
const sideFolder = /^(?:side|seite|face)[\s._-]*([a-h1-8])\b/i;
const discSuffix = new RegExp(
  String.raw`^(.*?[^\s,._-])(?:[\s,._-]+[([]?|[([])${discWord}${discNumber}(?:\s*(?:of|/)\s*\d+)?[)\]]?$`,
  'i',
);
/** Words for a disc that albums are named with too: "LP3", "Disco 2", "Tape One". */
const alsoAnAlbum = /^(lp|disco|tape|cassette)/i;
const maxNameLength = 255;

/** Folders that sort a collection, and so are nobody's name. */
const collectionFolder = new RegExp(
  `^(${[
    '(my |itunes |new |old )?(music|media|audio|songs|tracks|albums|library|collection)',
    'musik|musique|m[uú]sica|downloads?|desktop|documents|incoming|unsorted|misc|new|rips?',
    'mp3s?|flacs?|wav|aac|ogg|wma|lossless|lossy|singles|compilations|soundtracks?',
    String.raw`podcasts?|audio ?books?|books|recordings|unknown( artist)?|.|\d+|\d0s`,
  ].join('|')})$`,
  'i',
);

export interface Disc {
  /** The folder, or the album's name, without the disc. */
  whole: string;
  /** 0 where none is named. */
  disc: number;
}

function numberOf(text: string): number {
  return Number(text) || numberWords.indexOf(text.toLowerCase()) + 1;
}

/** Reads "Name (Disc 2)" and "Name CD2". */
export function discInName(name: string): Disc {
  const [, whole, number] = (name.length <= maxNameLength && discSuffix.exec(name)) || [];
  return whole && number ? { whole, disc: numberOf(number) } : { whole: name, disc: 0 };
}

/**
 * `Album/CD2`, `Album/Side B` and `Album CD2` are each a part of `Album`. `albumTag` is that of a
 * file in the folder.
 */
export function discInFolder(folder: string, albumTag = ''): Disc {
  const name = baseName(folder);
  const [, ofDisc, ofPart] = discFolder.exec(name) ?? [];
  const isAlbum = ofDisc && alsoAnAlbum.test(name) && fold(albumTag) === fold(name);
  if (isAlbum) return { whole: folder, disc: 0 };
  const side = sideFolder.exec(name)?.[1]?.toLowerCase();
  const disc = side
    ? Number(side) || 'abcdefgh'.indexOf(side) + 1
    : numberOf(ofDisc ?? ofPart ?? '');
  const parent = folderOf(folder);
  if (disc) return { whole: parent, disc };
  const named = discInName(name);
  if (!named.disc) return { whole: folder, disc: 0 };
  const isInAlbum = baseName(parent).includes(named.whole);
  return { whole: isInAlbum ? parent : within(parent, named.whole), disc: named.disc };
}

/** A folder's or a zip's name as a person would give it. */
export function nameOfFolder(folder: string): string {
  return baseName(folder)
    .replace(/(?<=.)\.zip$/i, '')
    .normalize();
}

/**
 * The album and artist that `Artist/Album` or `Artist - Album` stands for. `top` is the folder that
 * the user gave, whose own name is no artist's. Either may be empty.
 */
export function namesInFolder(folder: string, top: string): { album: string; artist: string } {
  const name = nameOfFolder(folder);
  const parent = folderOf(folder).length > top.length ? nameOfFolder(folderOf(folder)) : '';
  const artist = collectionFolder.test(parent) || isZipName(folderOf(folder)) ? '' : parent;
  const [, before, after] = /^(\D.*?) - (.+)$/.exec(name) ?? [];
  return before && after && (!artist || artist === before)
    ? { album: after, artist: before }
    : { album: name, artist };
}
