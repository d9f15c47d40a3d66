// A library of several folders. Each is read and cached by itself; here they become one collection.
import { basename, resolve } from 'node:path';
import { naming, toError, toFault, type Fault } from '../../../shared/errors.ts';
import { pathOf } from '../audio/location.ts';
import type { LibraryCatalogue, LibraryFolder } from '../types/catalogue.ts';
import { assemble } from './assemble.ts';
import { addCompanions } from './companions.ts';
import { realPathOf } from './listing.ts';
import type { Context, ReadFile, Reading } from './reading.ts';
import { namedCodePages, type Settings } from './settings.ts';

/** A folder has no reading while it is away. */
export interface FolderReading {
  folder: LibraryFolder;
  reading?: Reading;
}

/** Each folder once, in the order given. One that cannot be found is away. */
export function locateFolders(paths: string[]): LibraryFolder[] {
  const byRoot = new Map<string, LibraryFolder>();
  for (const folder of paths.map((path) => locateFolder(resolve(path)))) {
    if (!byRoot.has(folder.root)) byRoot.set(folder.root, folder);
  }
  const folders = [...byRoot.values()];
  if (folders.length === 1) return folders;
  const taken = new Set<string>();
  return folders.map((folder) => {
    // The name as given, which does not change while the folder is away.
    const name = basename(folder.path) || folder.path.replace(/\W/g, '') || 'Disk';
    let unique = name;
    for (let count = 2; taken.has(unique); count++) unique = `${name} (${count})`;
    taken.add(unique);
    return { ...folder, idPrefix: `${unique}/` };
  });
}

export function locateFolder(path: string): LibraryFolder {
  try {
    return { path, root: realPathOf(path), idPrefix: '' };
  } catch (error) {
    return { path, root: path, idPrefix: '', away: toFault(error, path) };
  }
}

/** Runs `read` on a folder that is there. If that fails, or one of several is empty, it is away. */
export async function readFolder(
  folder: LibraryFolder,
  read: () => Promise<Reading>,
): Promise<FolderReading> {
  if (folder.away) return { folder };
  try {
    const reading = await read();
    const isMountPoint = folder.idPrefix !== '' && reading.files.length === 0;
    if (!isMountPoint) return { folder, reading };
    return { folder: { ...folder, away: { ...emptied, path: folder.root } } };
  } catch (error) {
    const away = toFault(error, folder.root);
    return away.code === 'cancelled' ? naming(folder.root)(error) : { folder: { ...folder, away } };
  }
}

const emptied: Fault = {
  code: 'not-found',
  message: 'This folder of the library holds no music, so its disk may be away.',
  remedy: 'Connect the disk, or take the folder out of the library.',
};

/** As the files have it, without what Cradle stores. Pure. Throws if every folder is away. */
export function assembleLibrary(parts: FolderReading[], settings: Settings): LibraryCatalogue {
  const folders = parts.map(({ folder }) => folder);
  const [first] = parts;
  if (!first || folders.every(({ away }) => away)) {
    throw toError(first?.folder.away ?? { code: 'invalid', message: 'No music folder was given.' });
  }
  const only = parts.length === 1 ? first.reading : undefined;
  const reading = only ?? joined(parts);
  const codePages = namedCodePages(settings.codePages, reading.files, folders);
  const options = { codePages, ...settings.options };
  const catalogue = addCompanions(assemble(reading, options, folders), reading.context);
  return {
    ...catalogue,
    skipped: [...catalogue.skipped, ...settings.faults],
    folders,
    codePages,
    deletedPlaylists: [],
  };
}

function joined(parts: FolderReading[]): Reading {
  const readings = parts.flatMap(({ folder, reading }) =>
    reading ? withPrefix(reading, folder.idPrefix) : [],
  );
  // Two folders can lead to one file: by a link, by a playlist, or because one holds the other.
  const files = new Map<string, ReadFile>();
  for (const isOutside of [false, true]) {
    for (const file of readings.flatMap((reading) => reading.files)) {
      const path = pathOf(file.location);
      if (Boolean(file.isOutside) === isOutside && !files.has(path)) files.set(path, file);
    }
  }
  const all = <Item>(pick: (context: Context) => Item[]): Item[] =>
    readings.flatMap(({ context }) => pick(context));
  const seen = new Set<string | undefined>();
  const context: Context = {
    playlistFiles: all(({ playlistFiles }) => playlistFiles).filter(({ playlists }) => {
      const file = playlists[0]?.file;
      return file === undefined || (!seen.has(file) && seen.add(file));
    }),
    sheets: {
      inFolders: all(({ sheets }) => sheets.inFolders),
      doubts: all(({ sheets }) => sheets.doubts ?? []),
      ofSingleFiles: all(({ sheets }) => sheets.ofSingleFiles),
    },
    covers: all(({ covers }) => covers),
    companions: all(({ companions }) => companions),
    links: all(({ links }) => links),
    skipped: [
      ...parts.flatMap(({ folder }) => folder.away ?? []),
      ...all(({ skipped }) => skipped),
    ],
    passedOver: all(({ passedOver }) => passedOver),
  };
  return { files: [...files.values()], context };
}

function withPrefix({ files, context }: Reading, prefix: string): Reading {
  const top = prefix.slice(0, -1);
  return {
    files: files.map((file) => (file.isOutside ? file : { ...file, id: prefix + file.id, top })),
    context: {
      ...context,
      covers: context.covers.map(([folder, path]) => [folder ? prefix + folder : top, path]),
      playlistFiles: context.playlistFiles.map((file) => ({
        ...file,
        playlists: file.playlists.map((playlist) => ({ ...playlist, id: prefix + playlist.id })),
      })),
    },
  };
}
