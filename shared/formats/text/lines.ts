import { decodeNarrow } from '../binary/narrow-text.ts';

const [carriageReturn, lineFeed] = [0x0d, 0x0a];
const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** What Windows and DOS have saved text in, besides Windows-1252, as `TextDecoder` names them. */
export const legacyCodePages = [
  ...[1250, 1251, 1253, 1254, 1255, 1256, 1257, 874].map((number) => `windows-${number}`),
  ...['shift_jis', 'gbk', 'big5', 'euc-kr', 'ibm866', 'macintosh'],
];

/**
 * The lines of a text file, whatever its line ends. Empty ones may be left out. Unless it is
 * UTF-16 or `codePage` is given, each is read as UTF-8 or else as Windows-1252: a playlist that
 * two programs added to can mix them.
 */
export function* linesOf(bytes: Uint8Array, codePage?: string): Generator<string> {
  const encoding = wideEncodingOf(bytes);
  if (encoding) {
    for (const [line] of new TextDecoder(encoding).decode(bytes).matchAll(/[^\r\n]+/g)) yield line;
    return;
  }
  const decoder = codePage ? new TextDecoder(codePage) : undefined;
  for (const line of narrowLinesOf(bytes)) yield decoder?.decode(line) ?? decodeNarrow(line);
}

/** The lines that are in no form of Unicode. */
export function legacyLinesOf(bytes: Uint8Array): Uint8Array[] {
  if (wideEncodingOf(bytes) || isUtf8(bytes)) return [];
  return [...narrowLinesOf(bytes)].filter((line) => !isUtf8(line));
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    strictUtf8.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function* narrowLinesOf(bytes: Uint8Array): Generator<Uint8Array> {
  let start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  for (let end = start; end <= bytes.length; end++) {
    if (end < bytes.length && bytes[end] !== lineFeed && bytes[end] !== carriageReturn) continue;
    if (end > start) yield bytes.subarray(start, end);
    start = end + 1;
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters. */
export function wideEncodingOf(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const isAscii = (byte = 0): boolean => byte > 0 && byte < 0x80;
  let [little, big] = [0, 0];
  for (let at = 0; at + 1 < Math.min(bytes.length, 4096); at += 2) {
    if (isAscii(bytes[at]) && bytes[at + 1] === 0) little++;
    if (bytes[at] === 0 && isAscii(bytes[at + 1])) big++;
  }
  // One such pair is only the edge of zero padding; the shortest extension makes three.
  if (Math.max(little, big) < 3) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}
