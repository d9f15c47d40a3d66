import type { Track } from '../../../../shared/model.ts';
import { identityOf } from '../../audio/identity.ts';
import { sniff } from '../../audio/sniff.ts';
import type { Player } from '../../players/player.ts';
import { withSource } from '../../storage/byte-source.ts';
import { progressReporter, type Task } from '../../task.ts';

/** `tracks`, with the identity of the file on the player for those that `needsOne` picks. */
export async function withFileIdentities(
  tracks: Track[],
  needsOne: (track: Track) => boolean,
  player: Player,
  task: Task,
): Promise<Track[]> {
  const unread = tracks.filter(
    (track) => !track.fileIdentity && track.bytes > 0 && needsOne(track),
  );
  const report = progressReporter(task);
  const read = new Map<Track, Track>();
  for (const [done, track] of unread.entries()) {
    task.signal?.throwIfAborted();
    report({ phase: 'reading', item: track.title, done, total: unread.length });
    // A file that cannot be read matches nothing, and so is left alone.
    const found = await withSource(player.openAudio(track), async (audio) =>
      identityOf(audio, await sniff(audio)),
    ).catch(() => undefined);
    if (found) read.set(track, { ...track, fileIdentity: found.identity });
  }
  return tracks.map((track) => read.get(track) ?? track);
}
