import { CradleError } from '../../errors.ts';
import { countOf, formatBytes } from '../../units.ts';
import { linesOf } from '../text/lines.ts';
import type { PartHint } from './contents.ts';

export const maxPlaylistBytes = 32_000_000;
export const maxPlaylistEntries = 100_000;
const maxTitleLength = 300;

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
  return decodeLines(bytes, codePage).map(({ location }) => location);
}

interface Line {
  /** Its number in a PLS playlist. */
  place: number;
  location: string;
  hint?: PartHint;
}

/** Like `decodePlaylist`, with what the playlist says of each location. */
export function decodeLines(bytes: Uint8Array, codePage?: string): Line[] {
  checkPlaylistSize(bytes.length);
  const entries: Line[] = [];
  const plsHints = new Map<number, PartHint>();
  let isPls = false;
  let hint: PartHint | undefined;
  for (const line of contentLines(bytes, codePage)) {
    if (line.startsWith('#')) {
      const said = hintInComment(line);
      if (said) hint = { ...hint, ...said };
      continue;
    }
    const [, key = '', place, value = ''] =
      /^(file|title|length)\s*(\d+)\s*=\s*(.*)$/is.exec(line) ?? [];
    const isFile = key.toLowerCase() === 'file';
    if (!isPls && (/^\[playlist\]$/i.test(line) || (isFile && entries.length === 0))) {
      isPls = true;
      entries.length = 0;
    }
    if (!isPls) entries.push({ place: 0, location: unquoted(line), hint });
    else if (isFile && value) entries.push({ place: Number(place), location: unquoted(value) });
    else if (value) {
      const said = /^t/i.test(key) ? { title: titleOf(value) } : lengthIn(value);
      checkEntryCount(
        plsHints.set(Number(place), { ...plsHints.get(Number(place)), ...said }).size,
      );
    }
    hint = undefined;
    checkEntryCount(entries.length);
  }
  if (!isPls) return entries;
  return entries
    .sort((a, b) => a.place - b.place)
    .map((entry) => ({ ...entry, hint: plsHints.get(entry.place) }));
}

function hintInComment(line: string): PartHint | undefined {
  const [, seconds, title] = /^#EXTINF:\s*([-\d.]{0,12})[^,]{0,500},(.*)/i.exec(line) ?? [];
  if (title !== undefined) return { title: titleOf(title), ...lengthIn(seconds) };
  return hintInOption(line.replace(/^#EXTVLCOPT:/i, ''));
}

/** VLC keeps a cue track as its image, with options such as "start-time=12.5". */
export function hintInOption(option: string): PartHint | undefined {
  const [, edge, seconds] = /^(start|stop)-time=([\d.]+)/.exec(option) ?? [];
  if (!seconds) return undefined;
  return edge === 'start' ? { startSeconds: Number(seconds) } : { stopSeconds: Number(seconds) };
}

function lengthIn(seconds = ''): PartHint {
  return Number(seconds) > 0 ? { lengthSeconds: Number(seconds) } : {};
}

export function titleOf(text: string): string {
  return text.slice(0, maxTitleLength).trim();
}

function* contentLines(bytes: Uint8Array, codePage?: string): Generator<string> {
  for (const raw of linesOf(bytes, codePage)) {
    const line = withoutPadding(raw).trim();
    if (line.includes('\0') && !line.startsWith('#'))
      throw new CradleError('damaged', 'It is not a playlist: it is not text.');
    if (line !== '') yield line;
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
