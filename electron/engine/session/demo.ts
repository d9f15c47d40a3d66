import { join } from 'node:path';
import { Writer } from '../../../shared/formats/binary/writer.ts';
import { demoDraft } from '../../../shared/formats/protools/build/demo.ts';
import { buildSession } from '../../../shared/formats/protools/build/session.ts';
import { cradleHome } from '../home.ts';
import { replaceHomeFile } from '../storage/new-file.ts';

/** Left out, so that the demo shows how a missing file is reported. */
const missingFile = 'Harmony.wav';

/** Builds the demo session in Cradle's own folder, and returns its path. */
export async function makeDemoSession(): Promise<string> {
  const draft = demoDraft();
  const folder = join(cradleHome(), 'Demo session');
  for (const { name } of draft.files ?? []) {
    if (name !== missingFile) await replaceHomeFile(join(folder, 'Audio Files', name), emptyWav());
  }
  const path = join(folder, `${draft.name}.ptx`);
  await replaceHomeFile(path, buildSession(draft));
  return path;
}

/** Mono, 48 kHz, 24-bit, and no samples: Cradle only looks for a session's files. */
function emptyWav(): Uint8Array {
  const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);
  const wav = new Writer('little').bytes(ascii('RIFF')).u32(36).bytes(ascii('WAVEfmt ')).u32(16);
  wav.u16(1).u16(1).u32(48_000).u32(144_000).u16(3).u16(24);
  return wav.bytes(ascii('data')).u32(0).finish();
}
