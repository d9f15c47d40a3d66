import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import {
  decodeEntries,
  decodeIndex,
  encodeDatabase,
  indexName,
  pathsName,
  type Dialect,
} from '../../../../../shared/formats/rockbox/database.ts';
import type { TrackRecord } from '../../../../../shared/formats/rockbox/layout.ts';
import { writeFiles } from '../../../testing/scratch.ts';

export function infoFile(target = 'sansaclipplus', features = 'swcodec:tagcache') {
  return { '.rockbox/rockbox-info.txt': `Target: ${target}\nFeatures: ${features}\n` };
}

export interface Build extends Partial<Dialect> {
  /** In front of each path, such as `/<microSD0>`. */
  prefix?: string;
  /** Its `database path`. */
  folder?: string;
}

type Known = { path: string } & Partial<TrackRecord>;

/** Rockbox's database menu and its player screen, at work on `root`. */
export function simulateRockbox(root: string, build: Build = {}) {
  const { version = 0x10, order = 'little', prefix = '', folder = '.rockbox' } = build;
  const read = (name: string) => readFileSync(join(root, folder, name));
  const load = (): Known[] =>
    existsSync(join(root, folder, indexName))
      ? decodeEntries(read(pathsName), decodeIndex(read(indexName))).map(({ path, record }) => ({
          ...record,
          path,
        }))
      : [];
  const save = (records: Known[]) =>
    writeFiles(join(root, folder), encodeDatabase(records, { version, order }));
  const scan = () =>
    readdirSync(root, { recursive: true, encoding: 'utf8' })
      .filter((path) => /^[^.].*\.(mp3|flac|opus|m4a)$/.test(path))
      .map((path) => `${prefix}/${path.replaceAll(sep, '/')}`)
      .sort();

  return {
    save,
    /** Initialize Now. */
    initialize: () => save(scan().map((path) => ({ path }))),
    /** Update Now, as far as it adds. A record added this way is born with flag 4. */
    update() {
      const known = load();
      const added = scan().filter((path) => !known.some((record) => record.path === path));
      save([...known, ...added.map((path) => ({ path, flags: 4 }))]);
    },
    record: (path: string) => load().find((record) => record.path === `${prefix}/${path}`),
    set(path: string, words: Partial<TrackRecord>) {
      const known = load();
      const record = known.find((record) => record.path === `${prefix}/${path}`);
      if (!record) throw new Error(`Rockbox does not know ${path}`);
      Object.assign(record, words, { flags: 4 });
      save(known);
    },
  };
}
