import { join } from 'node:path';
import { demoDraft } from '../../../shared/formats/protools/build/demo.ts';
import { buildSession } from '../../../shared/formats/protools/build/session.ts';
import { cradleHome } from '../home.ts';
import { replaceHomeFile } from '../storage/new-file.ts';
import { readHeaderOf } from './random-access.ts';
import { demoAudio, demoParts } from './demo-audio.ts';

/**
 * Builds the demo session in Cradle's own folder, and returns its path. The one file that no track
 * plays gets no audio, so that the demo shows how a missing file is reported.
 */
export async function makeDemoSession(): Promise<string> {
  const draft = demoDraft();
  const folder = join(cradleHome(), 'Demo session');
  for (const { name, frames, channels = 1 } of draft.files ?? []) {
    const [part, path] = [demoParts[name], join(folder, 'Audio Files', name)];
    const stored = await readHeaderOf(path).catch(() => undefined);
    if (part && stored?.storedFrames !== frames)
      await replaceHomeFile(path, demoAudio(part, channels, frames));
  }
  const path = join(folder, `${draft.name}.ptx`);
  await replaceHomeFile(path, buildSession(draft));
  return path;
}
