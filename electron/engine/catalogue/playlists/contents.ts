import { CradleError } from '../../../../shared/errors.ts';
import type { PlaylistContents } from '../../../../shared/formats/playlist/contents.ts';
import { checkPlaylistSize, decodePlaylist } from '../../../../shared/formats/playlist/decode.ts';
import {
  xmlHeadBytes,
  xmlKindOf,
  type XmlKind,
} from '../../../../shared/formats/playlist/xml/kind.ts';
import type { Pause } from '../../../../shared/formats/playlist/xml/parse.ts';
import { legacyCodePages, legacyLinesOf } from '../../../../shared/formats/text/lines.ts';
import { extensionOf } from '../../../../shared/names.ts';
import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';

const kindOfExtension: Partial<Record<string, XmlKind>> = { wpl: 'wpl', zpl: 'wpl', xspf: 'xspf' };
const extensions = new Set(['m3u', 'm3u8', 'pls', 'xml', ...Object.keys(kindOfExtension)]);

export function isPlaylistName(name: string): boolean {
  return extensions.has(extensionOf(name));
}

/** Goes by content. Undefined for XML that is no playlist. */
export async function readContents(
  source: ByteSource,
  name: string,
  pause: Pause,
): Promise<PlaylistContents | undefined> {
  const extension = extensionOf(name);
  const kind = xmlKindOf(await readAt(source, 0, xmlHeadBytes)) ?? kindOfExtension[extension];
  if (!kind && extension === 'xml') return undefined;
  if (kind) {
    const { decodeXml, maxBytesOf } =
      await import('../../../../shared/formats/playlist/xml/decode.ts');
    checkPlaylistSize(source.size, maxBytesOf(kind));
    return decodeXml(kind, await readAt(source, 0, source.size), pause);
  }
  checkPlaylistSize(source.size);
  return contentsOfText(await readAt(source, 0, source.size));
}

function contentsOfText(bytes: Uint8Array): PlaylistContents {
  // What a crash leaves of a file. It must not pass for a playlist that was emptied.
  if (bytes.length > 0 && bytes.every((byte) => byte === 0)) {
    throw new CradleError('damaged', 'It is not a playlist: it holds only zeros.');
  }
  const entries = decodePlaylist(bytes).map((location) => ({ locations: [location] }));
  // Nothing says which code page a line is in, but only the right one names a file.
  for (const codePage of legacyLinesOf(bytes).length > 0 ? legacyCodePages : []) {
    for (const [place, location] of decodePlaylist(bytes, codePage).entries()) {
      const { locations } = entries[place] ?? {};
      if (locations?.includes(location) === false) locations.push(location);
    }
  }
  return { playlists: [{ entries }], ratings: [] };
}
