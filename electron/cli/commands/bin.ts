import { binDays } from '../../../shared/bin.ts';
import { CradleError } from '../../../shared/errors.ts';
import { countOf, formatBytes } from '../../../shared/units.ts';
import { emptyBin, listBin } from '../../engine/bin/bin.ts';
import { runRequest, type JobOptions } from '../job.ts';
import { printJson } from '../json.ts';
import { columns, print, say } from '../terminal.ts';

export async function list({ json }: JobOptions): Promise<void> {
  const { tracks, notices } = await listBin();
  for (const notice of notices) say(notice);
  if (json) return printJson({ tracks, notices });
  if (tracks.length === 0) return print(['The bin is empty.']);
  const rows = tracks.map(({ id, title, artist, album, removedAt, reason }) => [
    id,
    title,
    artist,
    album,
    removedAt.slice(0, 10),
    reason,
  ]);
  print([...columns(rows), `The bin holds ${totalOf(tracks)}. Each is kept for ${binDays} days.`]);
}

export async function restore(player: string, ids: string[], options: JobOptions): Promise<void> {
  await runRequest(player, { kind: 'restore-tracks', ids }, options);
}

export async function empty(ids: string[], { json, dryRun = false }: JobOptions): Promise<void> {
  const all = (await listBin()).tracks;
  const known = new Set(all.map(({ id }) => id));
  const unknown = ids.find((id) => !known.has(id));
  if (unknown !== undefined) {
    throw new CradleError('not-found', 'The bin has no track with this id.', {
      path: unknown,
      remedy: 'Nothing was deleted.',
    });
  }
  const named = new Set(ids.length > 0 ? ids : known);
  const tracks = all.filter(({ id }) => named.has(id));
  if (!dryRun) await emptyBin(ids.length > 0 ? ids : undefined);
  if (json) printJson({ dryRun, tracks });
  else print([`${dryRun ? 'Dry run. This would delete' : 'Deleted'} ${totalOf(tracks)} for good.`]);
}

function totalOf(tracks: { bytes: number }[]): string {
  const bytes = tracks.reduce((sum, track) => sum + track.bytes, 0);
  return `${countOf(tracks.length, 'track')} (${formatBytes(bytes)})`;
}
