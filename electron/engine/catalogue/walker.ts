import type { Stats } from 'node:fs';
import { basename } from 'node:path';
import { baseName, within } from '../../../shared/names.ts';
import { pathOf } from '../audio/location.ts';
import { listZip } from '../audio/zip.ts';
import { statOnDisk } from '../storage/disk-names.ts';
import { stampOf } from '../storage/stamp.ts';
import { progressReporter, type Task } from '../task.ts';
import { isHiddenName, isSystemName, kindOfFile, type FileKind } from './file-kinds.ts';
import { FolderReader, pathIn } from './folder-reader.ts';
import { foundFile, realPathOf, type FoundFile, type Listing } from './listing.ts';

interface WalkOptions {
  skipsPlaylists?: boolean;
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
  private readonly reader: FolderReader;
  private readonly report: ReturnType<typeof progressReporter>;

  constructor(
    private readonly listing: Listing,
    private readonly task: Task,
    private readonly options: WalkOptions = {},
  ) {
    this.report = progressReporter(task);
    this.reader = new FolderReader(task.signal);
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
    const { listing, reader } = this;
    this.report({ phase: 'reading', item: basename(path), done: listing.audio.size });
    const { files, folders, links, hidden } = await reader.read(path);
    const placeOf = (name: string): FoundPath => ({
      path: pathIn(path, name),
      id: within(id, name),
      top,
    });
    for (const { name, kind, stats } of files) {
      const file = pathIn(path, name);
      const isCompanion = kind === 'picture' || kind === 'lyrics';
      if (kind === 'picture') listing.covers.set(id, file);
      if (!stats || 'message' in stats) {
        if (!isCompanion) listing.skip(stats, file);
      } else if (isCompanion) listing.companions.set(file, stampOf(stats as Stats));
      else this.add(foundFile(within(id, name), file, top, stats), kind);
    }
    for (const name of hidden) listing.hidden.push(pathIn(path, name));
    for (const name of links) this.links.push(placeOf(name));
    let isReadAhead = false;
    for (const [index, { name, isZip }] of folders.entries()) {
      if (reader.isSlow && !isReadAhead) reader.readAhead(path, folders.slice(index));
      isReadAhead = reader.isSlow;
      const place = placeOf(name);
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
    if (statOnDisk(target.path).isDirectory()) return this.visitFolder(target);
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
