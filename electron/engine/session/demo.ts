import { utimes } from 'node:fs/promises';
import { join } from 'node:path';
import {
  crashedDemoDraft,
  demoBar,
  demoDraft,
  earlierDemoDrafts,
} from '../../../shared/formats/protools/build/demo.ts';
import { buildSession } from '../../../shared/formats/protools/build/session.ts';
import { cradleHome } from '../home.ts';
import { replaceHomeFile } from '../storage/new-file.ts';
import { demoAudio, demoParts } from './demo-audio.ts';
import { backupFolderName } from './find/places.ts';
import { readHeaderOf } from './random-access.ts';

/** The demo starts at 01:00:00:00, and its overdub at bar 29. */
const overdubAt = 3600 * 48_000 + 28 * demoBar;

/**
 * Builds the demo project in Cradle's own folder, and returns the path of its session. It has four
 * backups from before that, one from after it that a crash has damaged, and the take that was
 * recorded in between. The one file that no track plays gets no audio, to show a missing file.
 */
export async function makeDemoSession(): Promise<string> {
  const folder = join(cradleHome(), 'Demo session');
  const [draft, crashed] = [demoDraft(), crashedDemoDraft()];
  const now = Date.now();
  const date = (path: string, minutesAgo: number): Promise<void> => {
    const time = new Date(now - minutesAgo * 60_000);
    return utimes(path, time, time);
  };
  const write = async (path: string, bytes: Uint8Array, minutesAgo: number): Promise<void> => {
    await replaceHomeFile(path, bytes, { flush: false });
    await date(path, minutesAgo);
  };

  for (const { name, frames, channels = 1 } of crashed.files ?? []) {
    const [part, path] = [demoParts[name], join(folder, 'Audio Files', name)];
    if (!part) continue;
    const isOverdub = !draft.files?.some((file) => file.name === name);
    const stored = await readHeaderOf(path).catch(() => undefined);
    if (stored?.storedFrames !== frames) {
      const audio = demoAudio(part, channels, frames, isOverdub ? overdubAt : undefined);
      await replaceHomeFile(path, audio, { flush: false });
    }
    await date(path, isOverdub ? 12 : 180);
  }

  const backupPath = (number: number): string =>
    join(folder, backupFolderName, `${draft.name}.bak.00${number}.ptx`);
  const earlier = earlierDemoDrafts();
  for (const [index, version] of earlier.entries())
    await write(
      backupPath(index + 1),
      buildSession({ ...version, number: index + 1 }),
      140 - 30 * index,
    );
  // The crash cuts the last backup short, after its clips and before most of its tracks' settings.
  const last = buildSession({ ...crashed, number: earlier.length + 1 });
  await write(backupPath(earlier.length + 1), last.subarray(0, last.length - 5000), 5);
  const path = join(folder, `${draft.name}.ptx`);
  await write(path, buildSession(draft), 20);
  return path;
}
