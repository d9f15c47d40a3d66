import { readdirSync, statSync } from 'node:fs';
import { basename, sep } from 'node:path';
import { baseName, naturalOrder, within } from '../../../shared/names.ts';
import { pathOf } from '../audio/location.ts';
import { listZip } from '../audio/zip.ts';
import { progressReporter, type Task } from '../task.ts';
import { yieldIfDue } from '../yield.ts';
import { isHiddenName, isSystemName, kindOfFile, pickCover, type FileKind } from './file-kinds.ts';
import { foundFile, realPathOf, type FoundFile, type Listing } from './listing.ts';

interface WalkOptions {
  skipsPlaylists?: boolean;
  onFolder?(path: string): void;
}

interface FoundPath {
  path: string;
  id: string;
  top: string;
}

/** Lists what lies below folders. It enters each folder once, however many links lead there. */
export class Walker {
  private readonly visited = new Set<string>();
  private readonly links: FoundPath[] = [];
  private readonly report: ReturnType<typeof progressReporter>;

  constructor(
    private readonly listing: Listing,
    private readonly task: Task,
    private readonly options: WalkOptions = {},
  ) {
    this.report = progressReporter(task);
  }

  /** `path` passes through no link. Throws if that folder itself cannot be listed. */
  async walk(path: string, id: string): Promise<void> {
    this.listing.tops.set(id, path);
    await this.visitFolder({ path, id, top: id });
    // Links come last, so that whatever has a way without links is known by that way.
    for (const link of this.links) await this.attempt(link, () => this.follow(link));
    this.links.length = 0;
  }

  /** Lists a zip as a folder. False if it holds no audio. */
  async walkZip({ path, id, top }: FoundPath): Promise<boolean> {
    const zip = foundFile(id, path, top);
    let holdsAudio = false;
    for (const { name: entry } of (await listZip(path)).entries) {
      const [names, kind] = [entry.split('/'), kindOfFile(baseName(entry))];
      const file = { ...zip, id: within(id, entry), location: { path, entry } };
      if (names.some(isSystemName)) continue;
      if (!names.some(isHiddenName)) this.add(file, kind === 'zip' ? 'unknown' : kind);
      else if (kind === 'audio') this.listing.hidden.push(pathOf(file.location));
      holdsAudio ||= kind === 'audio';
    }
    return holdsAudio;
  }

  private async visitFolder({ path, id, top }: FoundPath): Promise<void> {
    if (this.visited.has(path)) return;
    this.visited.add(path);
    this.options.onFolder?.(path);
    this.report({ phase: 'reading', item: basename(path), done: this.listing.audio.size });
    const prefix = path.endsWith(sep) ? path : path + sep;
    const placeOf = (name: string): FoundPath => ({
      path: prefix + name,
      id: within(id, name),
      top,
    });
    const folders = new Map<string, 'folder' | 'zip'>();
    const pictures: string[] = [];
    for (const entry of readdirSync(path, { withFileTypes: true })) {
      const { name } = entry;
      const kind = entry.isDirectory() ? 'folder' : kindOfFile(name);
      if (kind === 'companion' && !entry.isSymbolicLink()) continue;
      if (isHiddenName(name)) {
        const mayBeMusic = ['audio', 'folder', 'zip'].includes(kind);
        if (mayBeMusic && !isSystemName(name)) this.listing.hidden.push(prefix + name);
      } else if (kind === 'folder' || (kind === 'zip' && entry.isFile())) folders.set(name, kind);
      else if (kind === 'picture') pictures.push(name);
      else if (entry.isSymbolicLink()) this.links.push(placeOf(name));
      else this.visitFile(placeOf(name), kind);
      const pause = yieldIfDue();
      if (pause) await pause.then(() => this.task.signal?.throwIfAborted());
    }
    const cover = pictures.length > 0 && pickCover(pictures);
    if (cover) this.listing.covers.set(id, prefix + cover);
    for (const name of [...folders.keys()].sort(naturalOrder)) {
      const place = placeOf(name);
      const isZip = folders.get(name) === 'zip';
      await this.attempt(place, () => (isZip ? this.walkZip(place) : this.visitFolder(place)));
    }
  }

  private visitFile({ path, id, top }: FoundPath, kind: FileKind): void {
    try {
      this.add(foundFile(id, path, top), kind);
    } catch (error) {
      this.listing.skip(error, path);
    }
  }

  private add(file: FoundFile, kind: FileKind): void {
    if (kind !== 'playlist' || !this.options.skipsPlaylists) this.listing.add(file, kind);
  }

  private async follow(link: FoundPath): Promise<void> {
    const target = { ...link, path: realPathOf(link.path) };
    // Windows lists a file that lives in the cloud as a link, which leads to itself.
    if (target.path !== link.path)
      this.listing.links.push({ path: link.path, target: target.path });
    if (statSync(target.path).isDirectory()) return this.visitFolder(target);
    const named = kindOfFile(basename(link.path));
    const kind = named === 'unknown' ? kindOfFile(basename(target.path)) : named;
    if (kind === 'zip') await this.walkZip(target);
    else this.visitFile(target, kind);
  }

  private async attempt({ path }: FoundPath, work: () => Promise<unknown>): Promise<void> {
    await work().catch((error: unknown) => this.listing.skip(error, path));
    this.task.signal?.throwIfAborted();
  }
}
