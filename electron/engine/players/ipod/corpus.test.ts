// Databases that iTunes and libgpod wrote, and real iPods' descriptions of themselves.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { decodeArtwork, imagesIn } from '../../../../shared/formats/ipod/artwork.ts';
import { encodeChunkFile, itemsOf, readFields } from '../../../../shared/formats/ipod/chunks.ts';
import {
  decodeDatabase,
  listsIn,
  playlistsIn,
  setTypes,
  survivesRewrite,
  unpacked,
} from '../../../../shared/formats/ipod/database.ts';
import { decodeDeviceInfo } from '../../../../shared/formats/ipod/device-info.ts';
import { decodeShuffleStats } from '../../../../shared/formats/ipod/play-counts.ts';
import { decodeShuffleList } from '../../../../shared/formats/ipod/shuffle.ts';
import { clockText, toIpodTime, trackLayout } from '../../../../shared/formats/ipod/tracks.ts';
import { mp3 } from '../../testing/music.ts';
import { contentsOf } from '../../testing/players.ts';
import { corpus, scratch } from '../../testing/scratch.ts';
import { paths } from './device.ts';
import { modelOf } from './models.ts';
import { isSignedFor, keyOf } from './signature.ts';
import { ipodAt } from './testing/ipods.ts';

const read = (...path: string[]) => readFileSync(join(corpus, 'ipod', ...path));
const expected = (name: string) => JSON.parse(read(name, 'expected.json').toString());
const vectorGuid = '000A27001234ABCD';
const writable = [
  'itunes-video',
  'itunes-smart',
  'itunes-small',
  'libgpod-video',
  'libgpod-classic',
];
const volumes = [...writable, 'itunes-empty-shuffle', 'libgpod-nano5'];

function copyOf(name: string) {
  const root = scratch();
  cpSync(join(corpus, 'ipod', name), root, { recursive: true, dereference: true });
  return ipodAt(root, name === 'libgpod-classic' ? vectorGuid : undefined);
}

function databaseOf(name: string) {
  const file = name === 'libgpod-nano5' ? paths.packedDatabase : paths.database;
  const bytes = unpacked(read(name, file), inflateSync);
  return { bytes, database: decodeDatabase(bytes) };
}

describe.skipIf(!corpus)('iPods that other programs wrote', () => {
  it.each(volumes)('%s reads as libgpod reads it, and is left as it was', async (name) => {
    const ipod = copyOf(name);
    const before = contentsOf(ipod.root);
    const { contents, damage } = await ipod.view();
    const { tracks, playlists } = expected(name);
    const { database } = databaseOf(name);
    const records = itemsOf(database.file, setTypes.tracks)!.map((item) =>
      readFields(item, trackLayout),
    );
    expect(damage).toBeUndefined();
    expect(tracks).toMatchObject(
      contents.tracks.map(({ heard, ...track }, at) => ({
        ...{ title: track.title, artist: track.artist || null, album: track.album || null },
        ...{ genre: track.genre || null, number: track.trackNumber, path: track.path },
        ...{ dbid: track.id, size: track.bytes, length_ms: track.durationMs },
        ...{ rating: 20 * track.rating, plays: track.playCount },
        media_type: { music: 1, podcast: 4, audiobook: 8, recording: 0 }[track.category],
        last_played: heard?.lastPlayedAt
          ? clockText(toIpodTime(new Date(heard.lastPlayedAt)))
          : null,
        ...(!heard?.finished && { bookmark_ms: heard?.positionMs ?? 0 }),
        remember_position: records[at]!.remembersPosition === 1,
        skip_when_shuffling: records[at]!.skipsWhenShuffling === 1,
        sound_check: records[at]!.soundCheck,
        ...{
          pregap: records[at]!.samplesBefore,
          samples: records[at]!.samples,
          postgap: records[at]!.samplesAfter,
        },
      })),
    );
    const positions = new Map(contents.tracks.map(({ id }, at) => [id, at]));
    expect(
      contents.playlists.map(({ name, tracks, isSmart }) => ({
        name: name.replace('On-The-Go', 'OTG Playlist'),
        kind: isSmart ? 'smart' : 'plain',
        tracks: tracks.map((id) => positions.get(id)),
      })),
    ).toEqual(playlists.filter(({ kind }: { kind: string }) => /plain|smart/.test(kind)));
    expect(listsIn(database)[0]).toMatchObject({ name: playlists[0].name, kind: 'master' });
    expect(contentsOf(ipod.root)).toEqual(before);
  });

  it.each(volumes)('the database of %s survives a rewrite', (name) => {
    const { database, bytes } = databaseOf(name);
    expect(survivesRewrite(database, bytes)).toBe(true);
  });

  it.each(writable)('%s keeps every other record through an add and a removal', async (name) => {
    const ipod = copyOf(name);
    const before = await ipod.view();
    const { database } = databaseOf(name);
    await ipod.add({ 'new.mp3': mp3({ title: 'New', artist: 'Someone', album: 'Else' }) });
    expect(ipod.records()).toHaveLength(database.tracks.length + 1);
    await ipod.done({ kind: 'remove', tracks: await ipod.ids('New') });
    expect((await ipod.view()).contents).toMatchObject(before.contents);
    expect(ipod.records()).toHaveLength(database.tracks.length);

    const after = decodeDatabase(ipod.read(paths.database));
    const hex = (items: Uint8Array[] = []) =>
      items.map((item) => Buffer.from(item).toString('hex'));
    const [was, is] = [database, after].map(({ file }) => ({
      order: file.sets.map(({ type, rest }) => [type, hex([rest])]),
      others: [setTypes.albums, setTypes.artists, setTypes.menuLists].map((set) =>
        hex(itemsOf(file, set)),
      ),
      lists: [setTypes.flatLists, setTypes.groupedLists].map((set) =>
        [...playlistsIn(file, set).values()]
          .slice(1, listsIn(database).length)
          .map(({ head, details, entries }) => hex([head, ...details, ...entries])),
      ),
      tracks: name.endsWith('video') ? [] : hex(itemsOf(file, setTypes.tracks)),
    }));
    expect(is).toEqual(was);
  });

  it.each(['itunes-video', 'libgpod-video', 'libgpod-classic'])(
    'the covers of %s survive a rewrite',
    (name) => {
      const bytes = read(name, paths.artwork);
      const artwork = decodeArtwork(bytes);
      expect(bytes.equals(encodeChunkFile(artwork))).toBe(true);
      const ids = databaseOf(name).database.tracks.map(({ lastingId }) => lastingId);
      for (const { lastingTrackId, thumbnails } of imagesIn(artwork)) {
        expect(ids).toContain(lastingTrackId);
        expect(thumbnails[0]!.file).toMatch(/^F10\d\d_1\.ithmb$/);
      }
    },
  );

  it('leaves a shared cover with the track that stays', async () => {
    const ipod = copyOf('libgpod-classic');
    const [one, two] = await ipod.ids('One', 'Two');
    await ipod.done({ kind: 'remove', tracks: [one!] });
    expect(imagesIn(decodeArtwork(ipod.read(paths.artwork)))).toMatchObject([
      { lastingTrackId: two },
    ]);
  });

  it('gives the signature that libgpod gave', () => {
    expect(keyOf(vectorGuid).toString('hex')).toBe('7656555989011358f15b51f7bf00c518ffd9109e');
    expect(isSignedFor(read('libgpod-classic', paths.database), vectorGuid)).toBe(true);
  });

  it('reads both forms of a shuffle’s list, and its plays', () => {
    const {
      'iTunesSD-old': old,
      'iTunesSD-new': recent,
      'iTunesStats-old': stats,
    } = expected('shuffle');
    for (const [name, { tracks, first, last }] of [
      ['old', old],
      ['new', recent],
    ]) {
      const { paths } = decodeShuffleList(read('shuffle', `iTunesSD-${name}`));
      expect([paths.length, `/${paths[0]}`, `/${paths.at(-1)}`]).toEqual([
        tracks,
        first.path,
        last.path,
      ]);
    }
    expect(decodeShuffleList(read('shuffle', 'iTunesSD-new')).playlists).toMatchObject([
      { length: 525 },
    ]);
    const counts = decodeShuffleStats(read('shuffle', 'iTunesStats-old'));
    expect(counts.map(({ bookmarkMs }) => bookmarkMs / 256)).toEqual(stats.bookmarks);
  });

  it.each([
    ['3g.SysInfo', 'iPod (3rd generation)', 'unsigned'],
    ['mini1.SysInfo', 'iPod mini', 'unsigned'],
    ['photo.SysInfo', 'iPod photo', 'unsigned'],
    ['4g.SysInfoExtended', 'iPod (4th generation)', 'unsigned'],
    ['video.SysInfoExtended', 'iPod video', 'unsigned'],
    ['nano2.SysInfoExtended', 'iPod nano (2nd generation)', 'unsigned'],
    ['classic-2009.SysInfoExtended', 'iPod classic', 'hash58'],
    ['nano4.SysInfoExtended', 'iPod nano (4th generation)', 'hash58'],
    ['nano5.SysInfoExtended', 'iPod nano (5th generation)', 'other'],
    ['shuffle2.SysInfoExtended', 'iPod shuffle (2nd generation)', 'other'],
  ])('knows the model from %s', (file, name, database) => {
    const text = read('device-info', file).toString();
    const info = file.endsWith('Extended')
      ? decodeDeviceInfo('', text)
      : decodeDeviceInfo(text, '');
    expect(modelOf(info)).toMatchObject({ name, database });
  });

  it('knows every order number', () => {
    for (const line of read('device-info', 'models.tsv').toString().trim().split('\n').slice(1)) {
      const [label = '', numbers = ''] = line.split('\t');
      const words = label
        .replace(/5(\.5)?G/, 'video')
        .replace(/^mini .|G$/, '')
        .replace(/\d/, '\\($&');
      for (const modelNumber of numbers.split(' ')) {
        expect(modelOf({ modelNumber })?.name, modelNumber).toMatch(
          new RegExp(`iPod ${words || 'mini'}`),
        );
      }
    }
  });
});
