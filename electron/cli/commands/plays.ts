import { describeFault } from '../../../shared/errors.ts';
import { countOf } from '../../../shared/units.ts';
import { openPlayer } from '../../engine/players/open.ts';
import { keepPlays, playsOf } from '../../engine/plays/history.ts';
import { saveScrobblerLog } from '../../engine/plays/scrobble.ts';
import { openVolume } from '../../engine/storage/disk.ts';
import type { JobOptions } from '../job.ts';
import { printJson } from '../json.ts';
import { withProgress } from '../progress.ts';
import { print, say } from '../terminal.ts';

export async function plays(player: string, out: string, options: JobOptions): Promise<void> {
  const { json, dryRun = false } = options;
  const opened = await withProgress(async (task) => openPlayer(await openVolume(player), task));
  const { plays, faults } = await playsOf(opened);
  const saved = await saveScrobblerLog(plays, out, { dryRun });
  const notices = [
    ...opened.notices,
    ...faults.map(describeFault),
    ...(dryRun ? [] : await keepPlays(opened)),
    ...saved.notices,
  ];
  if (plays.length === 0) {
    notices.push(
      'This player has no plays on record. Only iPods keep one, and Rockbox with Logging turned ' +
        'on under Settings, Playback Settings.',
    );
  }
  for (const notice of notices) say(notice);
  if (json) return printJson({ dryRun, ...saved, notices });
  const counts = `${countOf(saved.listens, 'listen')} and ${countOf(saved.skips, 'skip')}`;
  print([`${dryRun ? 'Would save' : 'Saved'} ${counts} to ${saved.path}.`]);
}
