import { CradleError } from '../../../../shared/errors.ts';
import { decodeIn, narrowBytesOf } from '../../../../shared/formats/binary/narrow-text.ts';
import type { PlaylistContents } from '../../../../shared/formats/playlist/contents.ts';
import { checkPlaylistSize, decodeLines } from '../../../../shared/formats/playlist/decode.ts';
import {
  isRuinedLibrary,
  xmlHeadBytes,
  xmlKindOf,
  type XmlKind,
} from '../../../../shared/formats/playlist/xml/kind.ts';
import type { Pause } from '../../../../shared/formats/playlist/xml/parse.ts';
import { isUtf8, legacyCodePages, wideEncodingOf } from '../../../../shared/formats/text/lines.ts';
import { extensionOf, isAscii } from '../../../../shared/names.ts';
import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import type { PlaylistLimits } from './allowance.ts';
import { maxLocationLength } from './line-path.ts';

const kindOfExtension: Partial<Record<string, XmlKind>> = { wpl: 'wpl', zpl: 'wpl', xspf: 'xspf' };
const extensions = new Set(['m3u', 'm3u8', 'pls', 'xml', ...Object.keys(kindOfExtension)]);
/** What reading a line in every code page costs. */
const entriesPerLegacyLine = 7;

export function isPlaylistName(name: string): boolean {
  return extensions.has(extensionOf(name));
}

/** Goes by content. Undefined for XML that is no playlist. */
export async function readContents(
  source: ByteSource,
  name: string,
  limits: PlaylistLimits,
  pause: Pause,
): Promise<PlaylistContents | undefined> {
  const extension = extensionOf(name);
  const head = await readAt(source, 0, xmlHeadBytes);
  const kind = xmlKindOf(head) ?? kindOfExtension[extension];
  if (!kind && extension === 'xml') {
    if (!isRuinedLibrary(name, head)) return undefined;
    throw new CradleError('damaged', 'This iTunes library is empty or cut short.', {
      remedy: 'Export the library again, or remove the file.',
    });
  }
  if (kind) {
    const { decodeXml, maxBytesOf } =
      await import('../../../../shared/formats/playlist/xml/decode.ts');
    checkPlaylistSize(source.size, maxBytesOf(kind));
    (kind === 'itunes' ? limits.libraryBytes : limits.bytes).spend(source.size);
    return decodeXml(kind, await readAt(source, 0, source.size), pause);
  }
  checkPlaylistSize(source.size);
  limits.bytes.spend(source.size);
  return contentsOfText(await readAt(source, 0, source.size), limits);
}

function contentsOfText(bytes: Uint8Array, limits: PlaylistLimits): PlaylistContents {
  // What a crash leaves of a file. It must not pass for a playlist that was emptied.
  if (bytes.length > 0 && bytes.every((byte) => byte === 0)) {
    throw new CradleError('damaged', 'It is not a playlist: it holds only zeros.');
  }
  const entries = decodeLines(bytes).map(({ location, hint }) => ({ locations: [location], hint }));
  // Nothing says which code page a line is in, but only the right one names a file.
  for (const { locations } of wideEncodingOf(bytes) || isUtf8(bytes) ? [] : entries) {
    const [written = ''] = locations;
    const line = !isAscii(written) && written.length <= maxLocationLength && narrowBytesOf(written);
    if (!line) continue;
    limits.entries.spend(entriesPerLegacyLine);
    limits.bytes.spend(line.length * entriesPerLegacyLine);
    const readings = new Set([written, ...legacyCodePages.map((page) => decodeIn(line, page))]);
    locations.splice(0, 1, ...readings);
  }
  return { playlists: [{ entries }], ratings: [] };
}
