import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CradleError, toFault, type Fault } from '../../../shared/errors.ts';
import type { ModelId } from '../../../shared/player-models.ts';
import { eject } from '../../volumes/eject.ts';
import { watchPlayers } from '../../volumes/watch.ts';
import { log } from '../log.ts';
import type { Preferences } from '../preferences.ts';
import { goneFaults } from './contents.ts';
import { ConnectedPlayer, type Dock, type Sighting } from './connected-player.ts';

const folderPollMs = 1500;

/** The players that are there now: volumes that were found, and folders that the user opened. */
export class Players {
  noDetection?: Fault;
  readonly #docked = new Map<string, ConnectedPlayer>();
  readonly #dock: Dock;
  readonly #preferences: Preferences;
  #volumes: Sighting[] = [];
  readonly #folders = new Map<string, Sighting>();

  constructor(dock: Dock, preferences: Preferences) {
    this.#dock = dock;
    this.#preferences = preferences;
  }

  get all(): ConnectedPlayer[] {
    return [...this.#docked.values()];
  }

  at(path: string): ConnectedPlayer {
    const player = this.#docked.get(path);
    if (player && !player.ejecting) return player;
    throw new CradleError('unplugged', 'That player is not connected.', { path });
  }

  watch(): void {
    watchPlayers({
      identify: (path) => this.#dock.engine('identify', path),
      onChange: (found) => {
        // Also called when listing volumes works again.
        this.noDetection = undefined;
        this.#volumes = found.map(({ path, label, model }) => ({
          path,
          label,
          model,
          kind: 'volume',
        }));
        this.#reconcile();
      },
      onUnavailable: (fault) => {
        log('No detection', fault);
        this.noDetection = fault;
        this.#dock.onEntryChange();
      },
    });
    void this.#pollFolders();
  }

  /** Remembers the folder if it is a player. */
  async openFolder(path: string, kind: 'folder' | 'demo' = 'folder'): Promise<boolean> {
    const model = await this.#dock.engine('identify', path);
    if (!model) return false;
    if (this.#docked.has(path)) return true;
    this.#forgetFolder(path);
    this.#preferences.change({ folders: [...this.#preferences.values.folders, { path, kind }] });
    this.#sightFolder(path, model, kind);
    this.#reconcile();
    return true;
  }

  /** A folder that is no volume is only closed. The player stays listed until it is safe to pull. */
  async eject(path: string): Promise<'ejected' | 'closed'> {
    const player = this.at(path);
    try {
      await player.release();
      const result = await eject(path);
      this.#volumes = this.#volumes.filter((volume) => volume.path !== path);
      this.#folders.delete(path);
      if (result === 'ejected') return result;
      this.#forgetFolder(path);
      return 'closed';
    } finally {
      // One that could not be ejected arrives anew.
      this.#docked.delete(path);
      this.#reconcile();
    }
  }

  #sightFolder(path: string, model: ModelId, kind: Sighting['kind']): void {
    this.#folders.set(path, { path, label: basename(path) || path, model, kind });
  }

  #forgetFolder(path: string): void {
    const folders = this.#preferences.values.folders.filter((folder) => folder.path !== path);
    this.#preferences.change({ folders });
  }

  // Polled, never watched: a watcher's handle would keep a mounted folder from being ejected.
  async #pollFolders(): Promise<never> {
    for (;;) {
      for (const { path, kind } of this.#preferences.values.folders) {
        if (this.#docked.get(path)?.idle === false) continue;
        const model = await this.#modelAt(path);
        const wanted = this.#preferences.values.folders.some((folder) => folder.path === path);
        if (model && wanted) this.#sightFolder(path, model, kind);
        else this.#folders.delete(path);
      }
      this.#reconcile();
      for (const player of this.all)
        if (player.contents.worthRetrying && player.idle) player.reload();
      await sleep(folderPollMs);
    }
  }

  /** A look that fails is an unplug only if it says that the folder is gone. */
  #modelAt(path: string): Promise<ModelId | undefined> {
    return this.#dock.engine('identify', path).catch((error: unknown) => {
      const isGone = goneFaults.includes(toFault(error).code);
      return isGone ? undefined : this.#folders.get(path)?.model;
    });
  }

  #reconcile(): void {
    const seen = new Map(
      [...this.#folders.values(), ...this.#volumes].map((one) => [one.path, one]),
    );
    for (const [path, player] of this.#docked) {
      if (seen.has(path) || player.ejecting) continue;
      log('Player left', path);
      player.leave();
      this.#docked.delete(path);
    }
    for (const [path, sighting] of seen) {
      const player = this.#docked.get(path);
      if (!player) {
        log('Player arrived', sighting);
        this.#docked.set(path, new ConnectedPlayer(sighting, this.#dock));
      } else {
        if (player.sighting.model !== sighting.model) player.reload();
        player.sighting = sighting;
      }
    }
    this.#dock.onEntryChange();
  }
}
