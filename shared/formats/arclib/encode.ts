import { Writer } from '../binary/writer.ts';
import {
  chunkHeader,
  fileRecord,
  header,
  listRecord,
  none,
  sectorBytes,
  type ArcLibrary,
} from './layout.ts';

/** Writes a `lib.jbm`: sections in the specification's order, each string and path once. */
export function encodeLibrary(library: ArcLibrary): Uint8Array {
  const section = (): Writer => new Writer('little');
  const [files, lists, entries] = [section(), section(), section()];
  const [paths, strings] = [section(), section()];

  const utf8 = new TextEncoder();
  const textOffset = pool(strings, (text) => strings.bytes(utf8.encode(text)).u8(0));
  const tagOffset = (text?: string): number => (text === undefined ? none : textOffset(text));
  const pathOffset = pool(paths, (path) => {
    const folders = path.split('\0');
    paths.u32(folders.length);
    for (const folder of folders) paths.u32(textOffset(folder));
  });

  for (const file of library.files) {
    fileRecord.write(files, {
      ...file,
      path: file.folders.length > 0 ? pathOffset(file.folders.join('\0')) : none,
      name: textOffset(file.name),
      artist: tagOffset(file.artist),
      album: tagOffset(file.album),
      title: tagOffset(file.title),
      flags: 0,
      reserved: 0,
    });
  }
  for (const list of library.lists) {
    const place = { first: entries.length / 2, count: list.entries.length };
    listRecord.write(lists, { ...list, ...place, name: textOffset(list.name) });
    for (const id of list.entries) entries.u16(id);
  }

  const body = section();
  const append = (part: Writer): number => {
    const offset = header.size + body.length;
    body.bytes(part.finish()).align(sectorBytes);
    return offset;
  };
  const output = section();
  header.write(output, {
    ...library,
    fileCount: library.files.length,
    listCount: library.lists.length,
    files: append(files),
    lists: append(lists),
    entries: append(entries),
    paths: append(paths),
    strings: append(strings),
    privateData: header.size + body.length,
  });
  output.bytes(body.finish());
  for (const chunk of library.chunks) {
    chunkHeader.write(output, { next: output.length + chunkHeader.size + chunk.length });
    output.bytes(chunk);
  }
  return output.finish();
}

/** Returns the offset of `key` in `section`, where `write` puts it the first time. */
function pool(section: Writer, write: (key: string) => void): (key: string) => number {
  const offsets = new Map<string, number>();
  return (key) => {
    let offset = offsets.get(key);
    if (offset === undefined) {
      offset = section.length;
      offsets.set(key, offset);
      write(key);
    }
    return offset;
  };
}
