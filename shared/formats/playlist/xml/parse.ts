import { SaxesParser } from 'saxes';
import { CradleError } from '../../../errors.ts';
import { once } from '../../../once.ts';
import { decodeIn, decodeNarrow } from '../../binary/narrow-text.ts';
import { isUtf8, wideEncodingOf } from '../../text/lines.ts';
import { unescapeXml } from '../../text/xml-entities.ts';

/** Names are in lower case without prefixes. `parent` has those around the element: `/smil/body`. */
export interface XmlHandler {
  /** The name that the outermost element must have. */
  root: string;
  /** All the format's elements, if only its root has attributes. Any other "<" is then text. */
  elements?: string[];
  open?(parent: string, name: string, attributes: Record<string, string>): void;
  /** `text` is what stands behind the element's last child. */
  close?(parent: string, name: string, text: string): void;
}

/** Awaited between pieces of a large file, so that its reader can stay responsive, or stop. */
export type Pause = () => Promise<void> | undefined;

/** Made once for each path, since a library repeats a few of them millions of times. */
interface Place {
  name: string;
  path: string;
  children: Map<string, Place>;
}

const maxXmlDepth = 32;
/** A playlist has a few dozen. Beyond these, a path is made anew each time. */
const maxKeptPlaces = 1000;
const pieceBytes = 1 << 18;
/** A longer value is cut. No name or path comes near it. */
const maxValueLength = 1 << 16;
const maxOpenLength = 1_000_000;
const declarations = '--|\\[CDATA|DOCTYPE|doctype|ENTITY|ELEMENT|ATTLIST|NOTATION';
/** These two are no characters of any text. They stand for "&" and "<" while saxes reads. */
const [hiddenAmpersand, hiddenBracket] = ['\ufdd0', '\ufdd1'];
const openingBracket = 0x3c;

/**
 * A flaw in a value costs only that value, but elements that do not close are an error. No DTD is
 * read, so nothing is fetched and no entity of the file's own is expanded.
 */
export async function parseXml(
  bytes: Uint8Array,
  handler: XmlHandler,
  pause?: Pause,
): Promise<void> {
  const parser = new SaxesParser();
  const top: Place = { name: '', path: '', children: new Map() };
  const places: Place[] = [];
  let text = '';
  let keptPlaces = 0;
  let openLength = 0;
  parser.on('error', ({ message }) => {
    if (message.includes('"]]>" is disallowed')) return;
    const cause = message.replace(/^[\d:]+ |\.$/g, '').slice(0, 100);
    throw new CradleError(
      'damaged',
      `Its XML is damaged or cut short in line ${parser.line}: ${cause}.`,
    );
  });
  const add = (more: string): void => {
    if (text.length < maxValueLength) text += more.slice(0, maxValueLength);
  };
  parser.on('text', (more) => add(valueOf(more)));
  parser.on('cdata', (more) => add(revealed(more)));
  parser.on('opentag', (tag) => {
    openLength = 0;
    if (places.length === maxXmlDepth) {
      throw new CradleError('limit', `Its XML is nested more than ${maxXmlDepth} deep.`);
    }
    const parent = places.at(-1) ?? top;
    let place = parent.children.get(tag.name);
    if (!place) {
      place = placeIn(parent, tag.name);
      if (keptPlaces++ < maxKeptPlaces) parent.children.set(tag.name, place);
    }
    if (parent === top && place.name !== handler.root) {
      throw new CradleError('damaged', 'It is XML, but not a playlist.');
    }
    places.push(place);
    text = '';
    if (!handler.open) return;
    const attributes = Object.entries(tag.attributes).map(([key, value]) => [key, valueOf(value)]);
    handler.open(parent.path, place.name, Object.fromEntries(attributes) as Record<string, string>);
  });
  parser.on('closetag', () => {
    const { name } = places.pop() ?? top;
    handler.close?.((places.at(-1) ?? top).path, name, text);
    text = '';
  });

  const { root, elements } = handler;
  const names = elements ? `(?:(?:${elements.join('|')})\\s*/?>|${root}\\s)` : '[\\p{L}_]';
  const strayBracket = new RegExp(`<(?!/?${names}|\\?\\w|!(?:${declarations}))`, 'gu');
  function write(markup: string): void {
    // saxes holds a comment or a CDATA section whole, at up to 40 bytes for each character.
    if (openLength > maxOpenLength)
      throw new CradleError('limit', 'Its XML holds a single text of more than a million letters.');
    openLength += markup.length;
    parser.write(
      markup
        // eslint-disable-next-line no-control-regex -- XML forbids just these
        .replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, ' ')
        .replaceAll('&', hiddenAmpersand)
        .replace(strayBracket, hiddenBracket),
    );
  }
  // What stands behind the last "<" waits for the next piece, so that no name is cut in two.
  let rest: string | undefined;
  for (const piece of piecesOf(bytes)) {
    // An editor may leave an empty line in front of the declaration, where XML allows none.
    const markup = rest === undefined ? piece.trimStart() : rest + piece;
    const end = Math.max(0, markup.lastIndexOf('<'));
    write(markup.slice(0, end));
    rest = markup.slice(end, end + 2 * maxValueLength);
    await pause?.();
  }
  write(rest ?? '');
  parser.close();
}

function revealed(text: string): string {
  return text.replaceAll(hiddenAmpersand, '&').replaceAll(hiddenBracket, '<');
}

function valueOf(text: string): string {
  if (!/[\ufdd0\ufdd1]/.test(text)) return text;
  return unescapeXml(revealed(text.slice(0, maxValueLength))).replace(/(?![\t\n\r])\p{Cc}/gu, ' ');
}

function placeIn(parent: Place, tagName: string): Place {
  const name = tagName.slice(tagName.indexOf(':') + 1).toLowerCase();
  return { name, path: `${parent.path}/${name}`, children: new Map() };
}

/** The bytes count for more than the declaration, which stays when an editor saves a file anew. */
function* piecesOf(bytes: Uint8Array): Generator<string> {
  const declared = declaredCodePage(bytes);
  const label = wideEncodingOf(bytes) ?? (declared && !isUtf8(bytes) ? declared : undefined);
  const decoder = label && new TextDecoder(label);
  for (let start = 0, end; start < bytes.length; start = end) {
    const piece = bytes.subarray(start, start + pieceBytes);
    const length = decoder ? -1 : piece.lastIndexOf(openingBracket);
    end = start + (length > 0 ? length : piece.length);
    yield decoder
      ? decoder.decode(piece, { stream: true })
      : decodeMixed(bytes.subarray(start, end));
  }
}

/** UTF-8, in which each byte that does not belong is taken for Windows-1252. */
function decodeMixed(bytes: Uint8Array): string {
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  const mended = new Uint8Array(3 * bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    const end = at + characterLength(bytes, at);
    if (end === at)
      for (const byte of westernAsUtf8()[bytes[at++] ?? 0] ?? []) mended[length++] = byte;
    while (at < end) mended[length++] = bytes[at++] ?? 0;
  }
  return new TextDecoder().decode(mended.subarray(0, length));
}

/** Of the UTF-8 character that begins at `at`, or 0 if none does. */
function characterLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at] ?? 0;
  const length = lead < 0x80 ? 1 : lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let next = 1; next < length; next++) if ((bytes[at + next] ?? 0) >> 6 !== 2) return 0;
  return length;
}

const westernAsUtf8 = once(() =>
  Array.from({ length: 256 }, (_, byte) => [
    ...new TextEncoder().encode(decodeIn(Uint8Array.of(byte), 'windows-1252')),
  ]),
);

/** Undefined for Windows-1252, which also stands in for a declaration that cannot be right. */
function declaredCodePage(bytes: Uint8Array): string | undefined {
  const label = /encoding\s*=\s*["']([\w-]+)/.exec(decodeNarrow(bytes.subarray(0, 200)))?.[1];
  try {
    const { encoding } = new TextDecoder(label);
    return /^utf-|1252/.test(encoding) ? undefined : encoding;
  } catch {
    return undefined;
  }
}
