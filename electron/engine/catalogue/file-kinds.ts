// What a name says of a file or folder. Only its content tells whether a file really is audio.
import { extensionOf } from '../../../shared/names.ts';
import { audioExtensions } from '../audio/extensions.ts';
import { isZipName } from '../audio/zip.ts';
import { isCueSheetName } from './parts/cue-sheets.ts';
import { isPlaylistName } from './playlists/contents.ts';

/** A `companion` lies beside music and is none. An `unknown` file may be. */
export type FileKind =
  'audio' | 'playlist' | 'cue-sheet' | 'zip' | 'picture' | 'companion' | 'unknown';

const extensions: [FileKind, Iterable<string>][] = [
  ['audio', audioExtensions],
  ['picture', ['jpg', 'jpeg', 'png']],
  [
    'companion',
    `gif bmp tif tiff webp heic svg ico psd pdf txt text nfo diz log accurip toc md rtf doc docx odt
    epub opf htm html css js url webloc lnk lrc srt vtt cdg sfv md5 ffp st5 sha1 sha256 par2 torrent
    ini cfg db dat sqlite json jsonl yml yaml csv plist itl itdb itc itc2 musicdb fpl mood asd pk pkf sfk
    reapeaks exe dll inf sh bat py`.split(/\s+/),
  ],
];
const kinds = new Map(extensions.flatMap(([kind, list]) => [...list].map((one) => [one, kind])));

export function kindOfFile(name: string): FileKind {
  const extension = extensionOf(name);
  if (!extension && /^(\.|(readme|licen[cs]e|copying|icon\r)$)/i.test(name)) return 'companion';
  const kind = kinds.get(extension);
  if (kind) return kind;
  if (isPlaylistName(name)) return 'playlist';
  if (isCueSheetName(name)) return 'cue-sheet';
  return isZipName(name) ? 'zip' : 'unknown';
}

export function isAudioName(name: string): boolean {
  return audioExtensions.has(extensionOf(name));
}

/** What systems, NAS boxes and sync programs have binned, or keep for themselves. */
const systemName = new RegExp(
  `^(${[
    String.raw`\._.*|__MACOSX|\.Apple(Double|DB|Desktop)|\.Spotlight-V100|\.fseventsd`,
    String.raw`\.?Temporary ?Items|Network Trash Folder|\.DocumentRevisions-V100|Backups\.backupdb`,
    String.raw`\.Trash.*|\$RECYCLE\.BIN|RECYCLER|System Volume Information|FOUND\.\d{3}|lost\+found`,
    String.raw`[#@.]Recycle([ ._-]?Bin)?|Network Recycle Bin( \d+)?|\.deleted|\.wdmc`,
    String.raw`[#@.~]snapshots?|@Recently-Snapshot|\.zfs|@eaDir|@tmp|@sharebin|@Transcode|\.@.*`,
    String.raw`\.stversions|\.stfolder|\.syncthing\..*|~syncthing~.*|\.sync|\.SyncArchive`,
    String.raw`\.dropbox(\.cache)?|\.Synology.*|\.git|\.svn|\.hg|\.thumbnails|\.cradle.*`,
  ].join('|')})$`,
  'is',
);

export function isSystemName(name: string): boolean {
  return systemName.test(name);
}

/**
 * A dot in front of one word hides a name. ".hack Soundtrack", "...And Justice" and ".38" are music.
 */
export function isHiddenName(name: string): boolean {
  return /^\.[a-z]\S*$/i.test(name) || isSystemName(name);
}

const coverNames = ['cover', 'folder', 'front', 'album', 'albumart'];

/** The picture that most likely is the front of the album. */
export function pickCover(names: string[]): string | undefined {
  const stems = names.map((name) => name.slice(0, name.lastIndexOf('.')).toLowerCase());
  const exact = coverNames.map((cover) => stems.indexOf(cover)).find((index) => index >= 0);
  const others = names.filter((name) => !/back|inlay|inside|tray|booklet|small/i.test(name));
  return (
    names[exact ?? -1] ??
    others.find((name) => /front|cover|large/i.test(name)) ??
    (others.length === 1 ? others[0] : undefined)
  );
}
