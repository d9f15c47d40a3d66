import type { ModelId } from '../../../shared/player-models.ts';
import { pairCard } from '../players/pair/pairing.ts';
import { FatVolume, mounted } from './fat-volume.ts';
import { newPlayer } from './players.ts';
import { scratch } from './scratch.ts';

/** Puts files on a volume as a file manager would. */
export function copyByHand(volume: FatVolume, files: Record<string, Uint8Array | string>) {
  return Object.entries(files).reduce(async (earlier, [path, content]) => {
    await earlier;
    const names = path.split('/');
    for (let depth = 1; depth < names.length; depth++) {
      await volume.makeFolder(names.slice(0, depth).join('/'));
    }
    volume.live.set(path, Buffer.from(content));
  }, Promise.resolve());
}

/** A player and its card, both in memory. The test has to mock the disk: see `mockedDisk`. */
export async function newPair(model: ModelId, onCard: Record<string, Uint8Array | string> = {}) {
  const [memory, card] = [new FatVolume(scratch()), new FatVolume(scratch())];
  const player = await newPlayer(model, memory.root);
  await copyByHand(card, onCard);
  await pairCard(memory.root, card.root);
  return {
    player,
    memory,
    card,
    takeOut: () => mounted.delete(card.root),
    putIn: () => mounted.set(card.root, card),
    leaveInMemory: (bytes: number) => (memory.totalBytes += bytes - memory.freeBytes),
    /** Each track as "title volume". */
    places: async () =>
      (await player.tracks()).map(({ title, volume }) => `${title} ${volume}`).sort(),
  };
}
