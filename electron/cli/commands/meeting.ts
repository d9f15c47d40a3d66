// The commands for a player that was filled another way.

import { resolve } from 'node:path';
import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { countOf } from '../../../shared/units.ts';
import { matchWithLibrary } from '../../engine/compare.ts';
import { meetingOf } from '../../engine/match/meeting.ts';
import { openPlayer } from '../../engine/players/open.ts';
import { openVolume } from '../../engine/storage/disk.ts';
import { runRequest, type JobOptions } from '../job.ts';
import { printJson } from '../json.ts';
import { withProgress } from '../progress.ts';
import { condensed } from '../skipped.ts';
import { columns, fail, print, say } from '../terminal.ts';

export async function compare(
  player: string,
  libraries: string[],
  { json }: JobOptions,
): Promise<void> {
  const { comparison, opened } = await withProgress(async (task) => {
    const opened = await openPlayer(await openVolume(player), task);
    return { opened, comparison: await matchWithLibrary(opened, libraries, task) };
  });
  for (const notice of opened.notices) say(notice);
  // What could not be read may hold tracks that seem to be only on the player.
  const skipped = [...comparison.catalogue.skipped, ...(opened.damage ? [opened.damage] : [])];
  for (const fault of condensed(skipped)) fail(fault);
  const { inLibrary, similar, onlyHere, duplicates } = meetingOf(comparison);
  if (json) return printJson({ inLibrary, similar, onlyHere, duplicates, skipped });

  const tracks = new Map(comparison.tracks.map((track) => [track.id, track]));
  const section = (heading: string, ids: string[], step: string): string[] =>
    ids.length === 0
      ? [`${heading}: none.`]
      : [
          `${heading}: ${countOf(ids.length, 'track')}. ${step}`,
          ...albumLines(ids.flatMap((id) => tracks.get(id) ?? [])),
        ];
  print([
    ...section('Also in the library', inLibrary, '“cradle adopt” lets syncs manage them.'),
    ...section('Similar to something there', similar, '“cradle adopt --similar” takes these too.'),
    ...section('Only on this player', onlyHere, '“cradle export --not-in” rescues them.'),
    ...section(
      'Extra copies on the player',
      duplicates.flatMap((ids) => ids.slice(1)),
      '“cradle merge” removes them.',
    ),
  ]);
}

function albumLines(tracks: Track[]): string[] {
  const nameOf = ({ albumArtist, artist, album }: Track): string =>
    [albumArtist || artist, album || 'Unknown Album'].filter(Boolean).join(' - ');
  return columns(
    [...groupBy(tracks, nameOf)].map(([name, some]) => [
      `  ${name}`,
      countOf(some.length, 'track'),
    ]),
  );
}

export async function adopt(
  player: string,
  libraries: string[],
  options: JobOptions & { similar?: boolean; replace?: boolean; playlists?: boolean },
): Promise<void> {
  const [library = '', ...moreFolders] = libraries.map((folder) => resolve(folder));
  const similar = options.replace ? 'replace' : options.similar ? 'adopt' : undefined;
  await runRequest(
    player,
    { kind: 'adopt', library, moreFolders, similar, takesLists: options.playlists },
    options,
  );
}

export async function merge(player: string, ids: string[], options: JobOptions): Promise<void> {
  await runRequest(
    player,
    { kind: 'merge-duplicates', tracks: ids.length > 0 ? ids : undefined },
    options,
  );
}
