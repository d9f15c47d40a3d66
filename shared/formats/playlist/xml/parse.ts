import { SaxesParser } from 'saxes';
import { CradleError } from '../../../errors.ts';
import { decodeNarrow } from '../../binary/narrow-text.ts';
import { isUtf8, wideEncodingOf } from '../../text/lines.ts';

/** `path` has the open elements' names in lower case without prefixes, such as `smil/body`. */
export interface XmlHandler {
  /** The name that the outermost element must have. */
  root: string;
  open?(path: string, name: string, attributes: Record<string, string>): void;
  /** `text` is what stands behind the element's last child. */
  close?(path: string, name: string, text: string): void;
}

/** Awaited between pieces of a large file, so that its reader can stay responsive, or stop. */
export type Pause = () => Promise<void> | undefined;

export const maxXmlDepth = 32;
const pieceBytes = 1 << 18;

/** saxes reads no DTD, so nothing is fetched and no entity of the file's own is expanded. */
export async function parseXml(
  bytes: Uint8Array,
  handler: XmlHandler,
  pause?: Pause,
): Promise<void> {
  const parser = new SaxesParser();
  const paths: string[] = [];
  let text = '';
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
    if (paths.length === maxXmlDepth) {
      throw new CradleError('limit', `Its XML is nested more than ${maxXmlDepth} deep.`);
    }
    const name = localName(tag.name);
    if (paths.length === 0 && name !== handler.root) {
      throw new CradleError('damaged', 'It is XML, but not a playlist.');
    }
    const path = paths.length > 0 ? `${paths.at(-1)}/${name}` : name;
    paths.push(path);
    text = '';
    handler.open?.(path, name, tag.attributes);
  });
  parser.on('closetag', (tag) => {
    const path = paths.pop() ?? '';
    handler.close?.(path, localName(tag.name), text);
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

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1).toLowerCase();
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
