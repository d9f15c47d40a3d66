import { playlistsOf } from '../../../../shared/formats/arclib/tree.ts';
import type { Finding } from '../../../../shared/jobs.ts';
import type { Track } from '../../../../shared/model.ts';
import { countOf } from '../../../../shared/units.ts';
import type { TrackFiles } from '../files/track-files.ts';
import { isReachable, pathOf } from './entries.ts';
import type { LibraryFile } from './library-file.ts';

/** Where `lib.jbm` and the disk disagree. Committing the library as it stands mends all of it. */
export function libraryFindings(
  file: LibraryFile,
  onDisk: TrackFiles,
  unlisted: Track[],
): Finding[] {
  const { library, path } = file;
  if (file.lost || !library) {
    const playlists = library ? ', with the playlists of the one before it' : '';
    const repair = `Rebuild it from the disk${playlists}.`;
    return [
      { kind: 'damaged-index', path, message: file.damage?.message ?? 'It is missing.', repair },
    ];
  }
  const paths = library.files.map(pathOf);
  const isGone = paths.map((entry) => !onDisk.find(entry));
  return [
    ...paths
      .filter((_, id) => isGone[id])
      .map((entry): Finding => ({
        kind: 'entry-without-file',
        path: entry,
        message: 'The library lists it, but there is no such track on the disk.',
        repair: 'Take it out of the library.',
      })),
    ...playlistsOf(library).flatMap(({ name, files }): Finding[] => {
      const dead = files.filter((id) => isGone[id]).length;
      const message = `The playlist “${name}” names ${countOf(dead, 'missing track')}.`;
      return dead
        ? [{ kind: 'dead-playlist-line', path, message, repair: 'Take them out of the playlist.' }]
        : [];
    }),
    ...unlisted.map((track): Finding => ({
      kind: 'file-without-entry',
      path: track.path,
      ...(isReachable(track.path)
        ? { message: 'The library does not list it.', repair: 'Add it to the library.' }
        : {
            message: 'Its path is too long or too deep for the library. Move it to another folder.',
          }),
    })),
  ];
}
