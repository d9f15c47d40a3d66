import { toFault, type Fault } from '../../shared/errors.ts';
import type { ModelId } from '../../shared/player-models.ts';
import { glanceAt, type Glance } from './glance.ts';
import { listVolumes } from './list.ts';
import { refusalOf } from './refusal.ts';
import type { MountedVolume } from './systems/system.ts';

export interface FoundPlayer extends MountedVolume {
  model: ModelId;
}

export interface PlayerWatcher {
  identify(path: string): Promise<ModelId | undefined>;
  /**
   * All the players that are there, after the first listing and on each change. A player that
   * takes another's path is reported as two changes: one leaves, then the other arrives.
   * `refusals` name the volumes that the system withholds, and the players that Cradle cannot serve.
   */
  onChange(players: FoundPlayer[], refusals: Fault[]): void;
  /** Volumes cannot be listed. If that passes, `onChange` is called again. */
  onUnavailable(fault: Fault): void;
}

interface Seen extends Glance {
  volume: MountedVolume;
  model?: ModelId;
  refusal?: Fault;
  looksLeft: number;
}

const pollMs = 1000;
const failuresBeforeTelling = 5;
// A volume that has only just been mounted may not answer yet.
const looksPerVolume = 3;

/** Polls for players until the returned function is called. A known player is never read again. */
export function watchPlayers({ identify, onChange, onUnavailable }: PlayerWatcher): () => void {
  const seen = new Map<string, Seen>();
  let reported: string | undefined;
  let failures = 0;
  let stopped = false;
  let timer: NodeJS.Timeout | undefined;

  async function list(): Promise<MountedVolume[]> {
    try {
      const volumes = await listVolumes();
      if (failures >= failuresBeforeTelling) reported = undefined;
      failures = 0;
      return volumes;
    } catch (error) {
      if (!stopped && ++failures === failuresBeforeTelling) onUnavailable(toFault(error));
      return [];
    }
  }

  // The volume itself says whether it has left, so that a bad listing is never an unplug.
  async function dropIfGone(entry: Seen): Promise<void> {
    const glance = await glanceAt(entry.volume);
    if (glance?.medium !== entry.medium) {
      seen.delete(entry.volume.path);
    } else if (glance.freeBlocks !== entry.freeBlocks) {
      // A blank volume may have been set up as a player.
      Object.assign(entry, glance, { looksLeft: looksPerVolume });
    }
  }

  async function look(volume: MountedVolume): Promise<void> {
    let entry = seen.get(volume.path);
    if (!entry) {
      const glance = await glanceAt(volume);
      if (!glance) return;
      entry = { ...glance, volume, looksLeft: looksPerVolume };
      seen.set(volume.path, entry);
    }
    if (entry.model || entry.looksLeft === 0) return;
    try {
      entry.model = await identify(volume.path);
      entry.refusal = undefined;
    } catch (error) {
      entry.refusal = refusalOf(error);
    }
    // The user may give their consent at any time.
    if (entry.refusal?.code !== 'unreadable') entry.looksLeft--;
    if (entry.model) report();
  }

  function report(): void {
    const players = [...seen.values()].flatMap(({ volume, model }) =>
      model ? [{ ...volume, model }] : [],
    );
    const refusals = [...seen.values()].flatMap(({ refusal }) => refusal ?? []);
    const summary = JSON.stringify([players, refusals]);
    if (stopped || summary === reported) return;
    reported = summary;
    onChange(players, refusals);
  }

  async function poll(): Promise<void> {
    await Promise.all([...seen.values()].map(dropIfGone));
    if (reported !== undefined) report();
    await Promise.all((await list()).map(look));
    if (failures === 0) report();
    if (!stopped) timer = setTimeout(() => void poll(), pollMs);
  }

  void poll();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
