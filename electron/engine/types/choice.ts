// What `choose` is given: a choice whose ticks have been found in today's catalogue.

import type { ChoiceOptions, FillOrder, Tick } from '../../../shared/choice.ts';
import type { Fault } from '../../../shared/errors.ts';
import type { EpisodeStatus } from '../../../shared/podcast-calls.ts';
import type { Album, CataloguePlaylist, CatalogueTrack } from './catalogue.ts';

/** A tick, and what it names. */
export interface Named<Kind extends Tick = Tick> {
  tick: Kind;
  /** What the user calls it. */
  name: string;
  /** Set when that name had lost its music, and the tick has passed to this. */
  formerName?: string;
  tracks: CatalogueTrack[];
  playlists: CataloguePlaylist[];
  /** What could not be read of it. */
  skipped: Fault[];
  /**
   * Set when it names nothing now. `away`: its tracks have left the library too. `folder-away`:
   * they lay in a folder of the library that is away. `lost`: they may be there under other names.
   */
  missing?: 'away' | 'folder-away' | 'lost';
}

export interface Choice<Kind extends Tick = Tick> extends ChoiceOptions {
  ticks: Named<Kind>[];
  /** What is left out, of the fill too. */
  except: Named<Kind>[];
}

/** The fill as the last sync left it. Its tracks are named by the identity of their audio. */
export interface Drawn {
  order: FillOrder;
  /** Counts the refills. */
  draws: number;
  /** In the order of their albums. */
  albums: string[];
  /** Tracks of earlier fills that stay because the user has put them in a list. */
  listed?: string[];
}

export interface Episode {
  /** The catalogue's track, with the tags that its copy on the player is to have. */
  track: CatalogueTrack;
  status: EpisodeStatus;
}

export interface Show {
  /** Its tracks are those of `episodes`. */
  album: Album;
  /** The oldest first. */
  episodes: Episode[];
}

/** What is known of a library's podcasts, on one player. */
export interface Listening {
  shows: Show[];
  /** By id on the player. It holds episodes whose files have left the library too. */
  statuses: Map<string, EpisodeStatus>;
}
