import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { toFault, type Fault } from '../../../../shared/errors.ts';
import { FileFinder } from '../../catalogue/playlists/file-finder.ts';
import { readPlaylistFile, type PlaylistFile } from '../../catalogue/playlists/playlist-file.ts';
import { isAudioName, isHiddenName, isPlaylistName, walkFolder } from '../../catalogue/walk.ts';
import { stampOf } from '../../storage/stamp.ts';
import type { Task } from '../../task.ts';
import type { Wanted } from './sources.ts';

/** What lies beside music, and gets selected with it. */
const companion = /(^(thumbs\.db|desktop\.ini)|\.(jpe?g|png|gif|bmp|cue|log|nfo|sfv|md5|lrc))$/i;

/** Collects the files that a job is to bring, each once. */
export class Wants {
  readonly playlists: (PlaylistFile & { path: string })[] = [];
  readonly skipped: Fault[] = [];
  private readonly byPath = new Map<string, Wanted>();
  private readonly finder = new FileFinder();

  get files(): Wanted[] {
    return [...this.byPath.values()];
  }

  addFile({ path, stamp }: Omit<Wanted, 'via'>, via: Wanted['via']): void {
    const known = this.byPath.get(path);
    if (!known || known.via === 'playlist') this.byPath.set(path, { path, stamp, via });
  }

  async addPlaylist(path: string): Promise<void> {
    await this.attempt(path, async () => {
      const playlist = await readPlaylistFile(path, this.finder);
      this.playlists.push({ ...playlist, path });
      for (const fault of playlist.skipped) this.skipped.push(fault);
      for (const file of playlist.files) {
        if (this.byPath.has(file)) continue;
        await this.attempt(file, async () => {
          this.addFile({ path: file, stamp: stampOf(await stat(file)) }, 'playlist');
        });
      }
    });
  }

  async addDropped(paths: string[], task: Task): Promise<void> {
    const hasMusic = paths.some((path) => isAudioName(path) && !isHiddenName(basename(path)));
    for (const path of paths.map((path) => resolve(path))) {
      const name = basename(path);
      await this.attempt(path, async () => {
        const stats = await stat(path);
        if (stats.isDirectory()) await this.addFolder(path, task);
        else if (hasMusic && (companion.test(name) || /^\.(_|DS_Store)/.test(name))) return;
        else if (isPlaylistName(name)) await this.addPlaylist(path);
        else this.addFile({ path, stamp: stampOf(stats) }, 'file');
      });
      task.signal?.throwIfAborted();
    }
  }

  private async addFolder(path: string, task: Task): Promise<void> {
    const { audio, skipped } = await walkFolder(path, task);
    for (const file of audio) this.addFile(file, 'folder');
    for (const fault of skipped) this.skipped.push(fault);
  }

  private async attempt(path: string, work: () => Promise<void>): Promise<void> {
    await work().catch((error: unknown) => this.skipped.push(toFault(error, path)));
  }
}
