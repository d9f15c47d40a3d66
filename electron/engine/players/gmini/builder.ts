import { CradleError } from '../../../../shared/errors.ts';
import { maxTextBytes } from '../../../../shared/formats/arclib/layout.ts';
import type { PlayerContents, Track } from '../../../../shared/model.ts';
import type { ModelId } from '../../../../shared/player-models.ts';
import { countOf } from '../../../../shared/units.ts';
import { isReachable } from './entries.ts';
import { fitLibrary, type Built, type Inherited } from './fit.ts';

/**
 * Returns the function that builds `lib.jbm` for what a job makes of the `opened` library.
 * `unlisted` are the paths of tracks copied by hand. Those that the library cannot take are left
 * out of it, so that they do not block every change, their own removal included.
 */
export function libraryBuilder(
  opened: PlayerContents,
  unlisted: Set<string>,
  model: ModelId,
  inherited: Inherited | undefined,
): (wanted: PlayerContents) => Built {
  const ids = new Set(opened.tracks.map(({ id }) => id));
  const names = new Set(opened.playlists.map(({ name }) => name));

  const without = (
    wanted: PlayerContents,
    omit: (track: Track) => boolean,
    reason: string,
  ): Built => {
    const omitted = wanted.tracks.filter(omit);
    const inPlaylists = new Set(
      omitted.length > 0 ? wanted.playlists.flatMap((list) => list.tracks) : [],
    );
    const needed = omitted.find(({ id }) => inPlaylists.has(id));
    if (needed) {
      throw new CradleError('limit', `It cannot go in a playlist: ${reason}`, {
        path: needed.path,
      });
    }
    const tracks = wanted.tracks.filter((track) => !omit(track));
    const { bytes, notices } = fitLibrary({ ...wanted, tracks }, model, inherited);
    if (omitted.length > 0) {
      notices.push(
        `The library leaves out ${countOf(omitted.length, 'track')} copied by hand: ${reason}`,
      );
    }
    return { bytes, notices };
  };

  return (wanted) => {
    const long = wanted.playlists.find(
      ({ name }) => !names.has(name) && Buffer.byteLength(name) > maxTextBytes,
    );
    if (long) {
      const message = `A playlist’s name on a Gmini has at most ${maxTextBytes} bytes.`;
      throw new CradleError('limit', message, { path: long.name, remedy: 'Choose a shorter one.' });
    }
    const isUnlisted = ({ path }: Track): boolean => unlisted.has(path);
    try {
      const isTooDeep = (track: Track): boolean => isUnlisted(track) && !isReachable(track.path);
      return without(wanted, isTooDeep, 'the path is too long or too deep for the player.');
    } catch (error) {
      const onlyEdits = wanted.tracks.every(({ id }) => ids.has(id));
      if (!(error instanceof CradleError && inherited && unlisted.size > 0 && onlyEdits))
        throw error;
      return without(
        wanted,
        isUnlisted,
        error.message.replace(/^./, (first) => first.toLowerCase()),
      );
    }
  };
}
