import { decodeNarrow } from '../binary/narrow-text.ts';

const [carriageReturn, lineFeed] = [0x0d, 0x0a];

/** The lines of a text file, whatever its encoding and line ends. Empty ones may be left out. */
export function* linesOf(bytes: Uint8Array): Generator<string> {
  const encoding = wideEncodingOf(bytes);
  if (encoding) {
    for (const [line] of new TextDecoder(encoding).decode(bytes).matchAll(/[^\r\n]+/g)) yield line;
    return;
  }
  // Line by line, because a playlist that two programs added to can mix encodings.
  let start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  for (let end = start; end <= bytes.length; end++) {
    if (end < bytes.length && bytes[end] !== lineFeed && bytes[end] !== carriageReturn) continue;
    if (end > start) yield decodeNarrow(bytes.subarray(start, end));
    start = end + 1;
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters. */
function wideEncodingOf(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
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
