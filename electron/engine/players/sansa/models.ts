// One row for each Sansa. docs/players.md says what each row rests on.
import type { FormatName, ModelId } from '../../../../shared/player-models.ts';
import type { Firmware } from '../files/firmware.ts';
import type { PlaylistRules } from '../m3u/rules.ts';

export interface SansaRow {
  id: ModelId;
  name: string;
  /** Its `Product:` in `version.sdk`, without "Sansa" in front. */
  product: RegExp;
  /** `product` is not confirmed, so a Sansa that gives an unknown name may still be this one. */
  productIsGuess?: boolean;
  /** Rockbox's name for it. */
  rockboxTarget?: RegExp;
  formats: FormatName[];
  folders: Firmware['folders'];
  playlists?: Partial<PlaylistRules>;
  /** Cradle knows its MTABLE.SYS and RES_INFO.SYS. On any other model it leaves them unread. */
  hasKnownTables?: boolean;
  showsArt?: boolean;
  /** Its firmware can even out loudness by ReplayGain tags. */
  readsGain?: boolean;
  /** How many files it lists on one drive. */
  maxTracks?: number;
}

const clipFolders = {
  music: 'MUSIC',
  podcast: 'PODCASTS',
  audiobook: 'AUDIOBOOKS',
  recording: 'RECORD',
};
const clipFormats: FormatName[] = ['mp3', 'wma', 'wav', 'ogg', 'flac'];
const clip = { formats: clipFormats, folders: clipFolders, readsGain: true };
const sport = {
  productIsGuess: true,
  formats: ['mp3'],
  folders: { music: 'Music', podcast: 'Podcasts', audiobook: 'Audiobooks' },
} satisfies Partial<SansaRow>;
const sportPlaylists = { besideTracks: true, maxLists: 50, maxEntries: 1000 };

export const sansaRows: SansaRow[] = [
  {
    ...clip,
    id: 'clip-plus',
    name: 'Sansa Clip+',
    product: /^clip ?(\+|plus)$/i,
    rockboxTarget: /^sansaclipplus$/,
    hasKnownTables: true,
  },
  {
    ...clip,
    id: 'clip',
    name: 'Sansa Clip',
    product: /^clip$/i,
    rockboxTarget: /^sansaclip(v2)?$/,
  },
  {
    ...clip,
    id: 'clip-zip',
    name: 'Sansa Clip Zip',
    product: /^clip ?zip$/i,
    rockboxTarget: /^sansaclipzip$/,
    formats: [...clipFormats, 'aac'],
    showsArt: true,
  },
  {
    ...clip,
    id: 'fuze',
    name: 'Sansa Fuze',
    product: /^fuze$/i,
    productIsGuess: true,
    rockboxTarget: /^sansafuze(v2)?$/,
    showsArt: true,
  },
  {
    ...clip,
    id: 'fuze-plus',
    name: 'Sansa Fuze+',
    product: /^fuze ?(\+|plus)$/i,
    productIsGuess: true,
    rockboxTarget: /^sansafuzeplus$/,
  },
  {
    ...sport,
    id: 'clip-sport',
    name: 'SanDisk Clip Sport',
    product: /^(clip )?sport$/i,
    formats: [...clipFormats, 'aac'],
    playlists: sportPlaylists,
    maxTracks: 2000,
  },
  {
    ...sport,
    id: 'clip-jam',
    name: 'SanDisk Clip Jam',
    product: /^(clip )?jam$/i,
    maxTracks: 2000,
  },
  { ...sport, id: 'sport-go', name: 'SanDisk Clip Sport Go', product: /^(clip )?sport go$/i },
  {
    ...sport,
    id: 'sport-plus',
    name: 'SanDisk Clip Sport Plus',
    product: /^(clip )?sport ?(\+|plus)$/i,
    playlists: sportPlaylists,
    maxTracks: 4000,
  },
];

export function rowOf(id: ModelId): SansaRow {
  const row = sansaRows.find((row) => row.id === id);
  if (!row) throw new Error(`${id} is not a Sansa`);
  return row;
}
