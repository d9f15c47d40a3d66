import { openVolume } from '../storage/disk.ts';
import type { Volume } from '../storage/volume.ts';

/** The volume at `root`, with each call logged as "method path". */
export async function watchedVolume(root: string) {
  const volume = await openVolume(root);
  const calls: string[] = [];
  const watched = new Proxy(volume, {
    get(target, name: keyof Volume) {
      const member = target[name];
      if (typeof member !== 'function') return member;
      return (...args: unknown[]) => {
        calls.push(`${name} ${args[0]}`);
        return Reflect.apply(member, target, args);
      };
    },
  });
  return { volume: watched, calls };
}
