// What the second stage gives to the plan.

import type { FillOrder } from '../../../shared/choice.ts';
import type { Fault } from '../../../shared/errors.ts';
import type { Album, CataloguePlaylist, CatalogueTrack } from './catalogue.ts';

/** Tracks that arrive together or not at all. */
export interface WantedAlbum {
  album: Album;
  /** All of the album's, or some, in its order. */
  tracks: CatalogueTrack[];
  /** It only fills the room that is left, so leaving it out is no failure. */
  isFill: boolean;
  /** It is on the player by the fill, and stays even if a new track of it has no room. */
  isInLastFill?: boolean;
}

export interface Wanted {
  /** In order of priority. */
  albums: WantedAlbum[];
  playlists: CataloguePlaylist[];
  /** What was named and gives no music. With any, a sync cannot know what is not wanted. */
  faults: Fault[];
  /** What could not be read of that which was named. */
  skipped: Fault[];
  /** By id on the player: tracks that stay although they are not wanted, and why. */
  staying?: Map<string, string>;
  /** Ids on the player of episodes that have been heard. They leave without the bin. */
  heard?: Set<string>;
  notices?: string[];
}

export interface SyncWanted extends Wanted {
  /** Tracks that are not wanted may go. */
  removes: boolean;
  /** So may the lists of playlists that are not wanted. */
  removesLists: boolean;
  /** The choice was made earlier, and is not being given now. */
  isKept: boolean;
  /** `draws` counts the refills on this player. */
  fill?: { order: FillOrder; draws: number };
  /** Ids on the player of the fill's tracks that the user has put in a list. */
  listed: Set<string>;
}
