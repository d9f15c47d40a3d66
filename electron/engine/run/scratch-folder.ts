import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A temporary folder on the computer, made when its first file is. */
export class ScratchFolder {
  private folder?: Promise<string>;
  private files = 0;

  async newFile(): Promise<string> {
    const name = String(this.files++);
    return join(await (this.folder ??= mkdtemp(join(tmpdir(), 'cradle-'))), name);
  }

  async remove(): Promise<void> {
    const folder = await this.folder?.catch(() => undefined);
    if (folder) await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
