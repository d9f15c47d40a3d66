import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import {
  fakeResInfo,
  fakeTable,
  type FakeEntry,
} from '../../../../../shared/formats/sansa/testing/tables.ts';
import { describeAudio } from '../../../audio/describe.ts';
import { openFile, withSource } from '../../../storage/byte-source.ts';

export const versionFile = { 'version.sdk': 'Version\r\n\r\nProduct: Clip+\r\nFW: V01.02.18A\r\n' };

interface Refresh {
  /** `follow`: stars move with their tracks. `stay`: they remain in their slots. */
  stars?: 'follow' | 'stay' | 'wipe';
  /** Number the tracks backwards, which gives nearly all of them another slot. */
  reversed?: boolean;
}

const kinds: Record<string, number> = { PODCASTS: 11, AUDIOBOOKS: 12, RECORD: 5 };

/** The Clip+ firmware, as far as the descriptions go, at work on `folder`. */
export function simulateClip(folder: string) {
  let entries: FakeEntry[] = [];
  const resInfo = join(folder, 'RES_INFO.SYS');
  const slotOf = (path: string) => entries.findIndex((entry) => entry.path === path);
  const starsAt = (slot: number) => (entries[slot] ? readFileSync(resInfo)[0x77e + 4 * slot]! : 0);
  const writeTable = () => writeFileSync(join(folder, 'MTABLE.SYS'), fakeTable(entries));

  return {
    /** What it does when it is unplugged. */
    async refresh({ stars = 'follow', reversed = false }: Refresh = {}) {
      const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
        .map((path) => path.replaceAll(sep, '/'))
        .filter((path) => /^[^.].*\.(mp3|wma|ogg|flac|wav)$/i.test(path))
        .sort();
      if (reversed) paths.reverse();
      const slots = paths.map((path, slot) =>
        stars === 'wipe' ? 0 : starsAt(stars === 'stay' ? slot : slotOf(path)),
      );
      entries = [];
      for (const path of paths) {
        const { tags } = await withSource(openFile(join(folder, path)), (file) =>
          describeAudio(file, path),
        );
        entries.push({ ...tags, path, kind: kinds[path.split('/')[0]!.toUpperCase()] ?? 1 });
      }
      writeTable();
      writeFileSync(resInfo, fakeResInfo(slots));
    },

    /** The stars it shows for a track, or undefined if it does not know the track. */
    stars: (path: string) => (slotOf(path) < 0 ? undefined : starsAt(slotOf(path))),

    rate(path: string, stars: number) {
      if (slotOf(path) < 0) throw new Error(`The player does not know ${path}`);
      const bytes = readFileSync(resInfo);
      bytes[0x77e + 4 * slotOf(path)] = stars;
      writeFileSync(resInfo, bytes);
    },

    /** Deleting in its own menu flags the entry and does not refresh. */
    delete(path: string) {
      rmSync(join(folder, path));
      entries[slotOf(path)]!.flags = 0x9000;
      writeTable();
    },
  };
}
