// Rockbox's `.bmark` files: a bookmark to a line, the newest first.
import { linesOf } from '../text/lines.ts';

/** Room for thousands of bookmarks. */
export const maxBookmarkBytes = 1_000_000;

export interface Bookmark {
  /** As Rockbox spells it, perhaps behind a volume. */
  path: string;
  positionMs: number;
}

const flags = { pitch: 1, speed: 2 };
/** In both forms of a line, four numbers stand in front of the position and two behind it. */
const positionField = 4;
const numberFields = 7;

/** Passes over lines that are no bookmark. */
export function decodeBookmarks(bytes: Uint8Array): Bookmark[] {
  return [...linesOf(bytes)].flatMap((line) => bookmarkOf(line) ?? []);
}

/**
 * `>flags;index;offset;seed;position;repeat;shuffle;pitch;speed;list;file`, where the flags say
 * whether pitch and speed are there. An old line is `index;offset;seed;unused;position;…`.
 */
function bookmarkOf(line: string): Bookmark | undefined {
  const fields = line.split(';');
  const given = line.startsWith('>') ? Number(fields[0]?.slice(1)) : 0;
  const optional = Object.values(flags).filter((flag) => given & flag).length;
  const position = fields[positionField] ?? '';
  const path = pathOf(fields.slice(numberFields + optional).join(';'));
  return path && /^\d{1,10}$/.test(position) ? { path, positionMs: Number(position) } : undefined;
}

/** From `folder/;name` or `playlist;/path`. The names themselves may hold semicolons. */
function pathOf(listAndFile: string): string | undefined {
  const [fullPath, folderEnd] = [listAndFile.lastIndexOf(';/'), listAndFile.lastIndexOf('/;')];
  if (fullPath >= 0) return listAndFile.slice(fullPath + 1);
  if (folderEnd < 0) return undefined;
  return listAndFile.slice(0, folderEnd + 1) + listAndFile.slice(folderEnd + 2);
}
