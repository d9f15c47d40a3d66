import { SaxesParser } from 'saxes';
import { CradleError } from '../../../errors.ts';
import { decodeNarrow } from '../../binary/narrow-text.ts';
import { isUtf8, wideEncodingOf } from '../../text/lines.ts';

/** Names are in lower case without prefixes. `parent` has those around the element: `/smil/body`. */
export interface XmlHandler {
  /** The name that the outermost element must have. */
  root: string;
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

/** saxes reads no DTD, so nothing is fetched and no entity of the file's own is expanded. */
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
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^[\d:]+ |\.$/g, '').slice(0, 100);
    throw new CradleError(
      'damaged',
      `Its XML is damaged or cut short in line ${parser.line}: ${cause}.`,
    );
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('opentag', (tag) => {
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
    handler.open?.(parent.path, place.name, tag.attributes);
  });
  parser.on('closetag', () => {
    const { name } = places.pop() ?? top;
    handler.close?.((places.at(-1) ?? top).path, name, text);
    text = '';
  });

  const decode = decoderFor(bytes);
  for (let start = 0; start < bytes.length; start += pieceBytes) {
    const piece = decode(bytes.subarray(start, start + pieceBytes));
    // An editor may leave an empty line in front of the declaration, where XML allows none.
    parser.write(start === 0 ? piece.trimStart() : piece);
    await pause?.();
  }
  parser.close();
}

function placeIn(parent: Place, tagName: string): Place {
  const name = tagName.slice(tagName.indexOf(':') + 1).toLowerCase();
  return { name, path: `${parent.path}/${name}`, children: new Map() };
}

/** The bytes count for more than the declaration, which stays when an editor saves a file anew. */
function decoderFor(bytes: Uint8Array): (piece: Uint8Array) => string {
  const label = wideEncodingOf(bytes) ?? (isUtf8(bytes) ? 'utf-8' : declaredCodePage(bytes));
  if (!label) return decodeNarrow;
  const decoder = new TextDecoder(label);
  return (piece) => decoder.decode(piece, { stream: true });
}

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
