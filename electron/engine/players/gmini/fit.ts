import { CradleError } from '../../../../shared/errors.ts';
import { encodeLibrary } from '../../../../shared/formats/arclib/encode.ts';
import { maxItems, versions, type ArcLibrary } from '../../../../shared/formats/arclib/layout.ts';
import { flatten } from '../../../../shared/formats/arclib/tree.ts';
import type { PlayerContents } from '../../../../shared/model.ts';
import type { ModelId } from '../../../../shared/player-models.ts';
import { countOf } from '../../../../shared/units.ts';
import { entryOf } from './entries.ts';
import { menusOf } from './menus.ts';

export interface Built {
  bytes: Uint8Array;
  notices: string[];
}

/** What survives from the library that is replaced. */
export type Inherited = Pick<ArcLibrary, 'version' | 'reserved' | 'chunks'>;

const fresh: Inherited = { version: versions.proven, reserved: new Uint8Array(), chunks: [] };

/** The menus to go without, tried in turn. The specification calls these two extras. */
const droppedMenus = [[], ['Years'], ['Genres', 'Years']];

/** The `lib.jbm` for `library`. Throws a `limit` error when the player could not load it. */
export function fitLibrary(
  { tracks, playlists }: Pick<PlayerContents, 'tracks' | 'playlists'>,
  model: ModelId,
  inherited = fresh,
): Built {
  const mebibytes = model === 'gmini-120' ? 2 : 1;
  const overlong = playlists.find((list) => list.tracks.length > maxItems);
  if (overlong) {
    const message = `A playlist on a Gmini holds at most ${countOf(maxItems, 'track')}.`;
    throw new CradleError('limit', message, { path: overlong.name });
  }
  // A fixed order, so that the same tracks always give the same bytes.
  const sorted = tracks.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  const files = sorted.map(entryOf);
  const { menus, songs } = menusOf(sorted, playlists);

  let exceeded = '';
  for (const dropped of droppedMenus) {
    const tree = flatten(
      files.length,
      menus.filter(({ name }) => !dropped.includes(name)),
      songs,
    );
    if (files.length + tree.lists.length > maxItems) {
      exceeded = `${countOf(maxItems, 'track')} and lists`;
      continue;
    }
    const bytes = encodeLibrary({ ...inherited, ...tree, files });
    if (bytes.length > mebibytes * 2 ** 20) {
      exceeded = `${mebibytes} MiB`;
      continue;
    }
    const without = `${dropped.join(' and ')} ${dropped.length > 1 ? 'menus are' : 'menu is'}`;
    const notice = `The library is near the player’s limit of ${exceeded}, so the ${without} left out.`;
    return { bytes, notices: exceeded ? [notice] : [] };
  }
  const orModel =
    mebibytes === 1 ? ' If this is a Gmini 120, choose that model: it takes 2 MiB.' : '';
  throw new CradleError('limit', `The library would pass the player’s limit of ${exceeded}.`, {
    remedy: `Remove some tracks or playlists.${orModel}`,
  });
}
