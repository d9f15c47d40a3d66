import { realpath } from 'node:fs/promises';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CradleError, toFault, type Fault } from '../../../shared/errors.ts';
import { cardPathOf } from '../../../shared/pair.ts';
import type { ModelId } from '../../../shared/player-models.ts';
import { eject } from '../../volumes/eject.ts';
import { watchPlayers } from '../../volumes/watch.ts';
import { log } from '../log.ts';
import type { Preferences } from '../preferences.ts';
import { goneFaults } from './last-reading.ts';
import { ConnectedPlayer, type PlayerContext, type FoundPlayer } from './connected-player.ts';

const folderPollMs = 1500;

/** One spelling for a folder, so that `e:\` or a link does not list a found player a second time. */
export function playerPathOf(path: string): Promise<string> {
  return realpath(path).catch(() => path);
}

/** The players that are there now: volumes that were found, and folders that the user opened. */
export class Players {
  noDetection?: Fault;
  readonly #connected = new Map<string, ConnectedPlayer>();
  readonly #context: PlayerContext;
  readonly #preferences: Preferences;
  #volumes: FoundPlayer[] = [];
  readonly #folders = new Map<string, FoundPlayer>();

  constructor(context: PlayerContext, preferences: Preferences) {
    this.#context = context;
    this.#preferences = preferences;
  }

  get all(): ConnectedPlayer[] {
    return [...this.#connected.values()];
  }

  at(path: string): ConnectedPlayer {
    const player = this.#connected.get(path);
    if (player && !player.ejecting) return player;
    throw new CradleError('unplugged', 'That player is not connected.', { path });
  }

  /** A paired card has no entry of its own, and is listed with its player. */
  entryPathOf(path: string): string {
    const owner = this.all.find((other) => other.path !== path && cardPathOf(other.view) === path);
    return owner?.path ?? path;
  }

  watch(): void {
    watchPlayers({
      identify: (path) => this.#context.engine('identify', path),
      onChange: (found, refusals) => {
        // Also called when listing volumes works again.
        this.noDetection = found.length > 0 ? undefined : refusals[0];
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
        this.#context.onEntryChange();
      },
    });
    void this.#pollFolders();
  }

  /** Remembers the folder if it is a player. */
  async openFolder(path: string, kind: 'folder' | 'demo' = 'folder'): Promise<boolean> {
    const model = await this.#context.engine('identify', path);
    if (!model) return false;
    if (this.#connected.has(this.entryPathOf(path))) return true;
    this.#forgetFolder(path);
    this.#preferences.change({ folders: [...this.#preferences.values.folders, { path, kind }] });
    this.#addFolder(path, model, kind);
    this.#reconcile();
    return true;
  }

  /** A folder that is no volume is only closed. The player stays listed until it is safe to pull. */
  async eject(path: string): Promise<'ejected' | 'closed'> {
    const player = this.at(path);
    const card = cardPathOf(player.view);
    try {
      await player.release();
      const result = await eject(path, card);
      for (const gone of card ? [path, card] : [path]) {
        this.#volumes = this.#volumes.filter((volume) => volume.path !== gone);
        this.#folders.delete(gone);
        if (result !== 'ejected') this.#forgetFolder(gone);
      }
      return result === 'ejected' ? result : 'closed';
    } finally {
      // One that could not be ejected arrives anew.
      this.#connected.delete(path);
      this.#reconcile();
    }
  }

  #addFolder(path: string, model: ModelId, kind: FoundPlayer['kind']): void {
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
        if (this.#connected.get(path)?.idle === false) continue;
        const model = await this.#modelAt(path);
        const wanted = this.#preferences.values.folders.some((folder) => folder.path === path);
        if (model && wanted) this.#addFolder(path, model, kind);
        else this.#folders.delete(path);
      }
      this.#reconcile();
      for (const player of this.all) {
        const isStale = player.lastReading.worthRetrying || (await this.#cardHasMoved(player));
        if (isStale && player.idle) player.reload();
      }
      await sleep(folderPollMs);
    }
  }

  /** A paired card was put in or taken out, while its player stayed. */
  async #cardHasMoved({ path, view, idle }: ConnectedPlayer): Promise<boolean> {
    if (!view?.volumes || !idle) return false;
    const known = cardPathOf(view);
    return known !== (await this.#context.engine('cardOf', path).catch(() => known));
  }

  /** A look that fails is an unplug only if it says that the folder is gone. */
  #modelAt(path: string): Promise<ModelId | undefined> {
    return this.#context.engine('identify', path).catch((error: unknown) => {
      const isGone = goneFaults.includes(toFault(error).code);
      return isGone ? undefined : this.#folders.get(path)?.model;
    });
  }

  #reconcile(): void {
    const seen = new Map(
      [...this.#folders.values(), ...this.#volumes].map((one) => [one.path, one]),
    );
    for (const path of seen.keys()) {
      const owner = this.entryPathOf(path);
      if (owner !== path && seen.has(owner)) seen.delete(path);
    }
    for (const [path, player] of this.#connected) {
      if (seen.has(path) || player.ejecting) continue;
      log('Player left', path);
      player.leave();
      this.#connected.delete(path);
    }
    for (const [path, found] of seen) {
      const player = this.#connected.get(path);
      if (!player) {
        log('Player arrived', found);
        this.#connected.set(path, new ConnectedPlayer(found, this.#context));
      } else {
        if (player.found.model !== found.model) player.reload();
        player.found = found;
      }
    }
    this.#context.onEntryChange();
  }
}
