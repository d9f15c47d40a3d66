import { CradleError } from '../../errors.ts';
import { countOf, formatBytes } from '../../units.ts';
import { linesOf } from '../text/lines.ts';

export const maxPlaylistBytes = 32_000_000;
export const maxPlaylistEntries = 100_000;

/** Throws when a playlist file of this size is not worth reading. */
export function checkPlaylistSize(bytes: number, max = maxPlaylistBytes): void {
  if (bytes <= max) return;
  throw new CradleError('limit', `The playlist is larger than ${formatBytes(max)}.`);
}

export function checkEntryCount(count: number, max = maxPlaylistEntries): void {
  if (count <= max) return;
  throw new CradleError('limit', `The playlist has more than ${countOf(max, 'entry', 'entries')}.`);
}

/** The locations in an M3U or PLS playlist, as written and in playing order. */
export function decodePlaylist(bytes: Uint8Array, codePage?: string): string[] {
  checkPlaylistSize(bytes.length);
  const entries: { place: number; location: string }[] = [];
  let isPls = false;
  for (const line of contentLines(bytes, codePage)) {
    const [, place, location] = /^file\s*(\d+)\s*=\s*(.*)$/is.exec(line) ?? [];
    if (!isPls && (/^\[playlist\]$/i.test(line) || (place && entries.length === 0))) {
      isPls = true;
      entries.length = 0;
    }
    if (!isPls) entries.push({ place: 0, location: line });
    else if (location) entries.push({ place: Number(place), location });
    checkEntryCount(entries.length);
  }
  return entries.sort((a, b) => a.place - b.place).map(({ location }) => unquoted(location));
}

function* contentLines(bytes: Uint8Array, codePage?: string): Generator<string> {
  for (const raw of linesOf(bytes, codePage)) {
    const line = withoutPadding(raw).trim();
    if (line === '' || line.startsWith('#')) continue;
    if (line.includes('\0'))
      throw new CradleError('damaged', 'It is not a playlist: it is not text.');
    yield line;
  }
}

/** Drops the zeros and the DOS end-of-file mark that some programs leave behind the text. */
function withoutPadding(line: string): string {
  let end = line.length;
  while (line[end - 1] === '\0' || line[end - 1] === '\x1a') end--;
  return line.slice(0, end);
}

/** Windows' "Copy as path" puts quotes around it. */
function unquoted(location: string): string {
  return /^"([^"]+)"$/.exec(location)?.[1] ?? location;
}
