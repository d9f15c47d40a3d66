import { readdirSync } from 'node:fs';
import { parseBuffer } from 'music-metadata';
import { describe, expect, it } from 'vitest';
import { fakeResInfo, fakeTable } from '../../../../shared/formats/sansa/testing/tables.ts';
import { noTags } from '../../../../shared/tags.ts';
import type { Track } from '../../../../shared/model.ts';
import { flac } from '../../testing/flac.ts';
import { mp3 } from '../../testing/music.ts';
import { scratch, writeFiles } from '../../testing/scratch.ts';
import { noStoredTracks } from '../files/no-stored-tracks.ts';
import { newPlayer, playerAt } from '../../testing/players.ts';
import { watchedVolume } from '../../testing/watched-volume.ts';
import { sansaDriver } from './driver.ts';
import { capacityNotices, sansaFirmware } from './firmware.ts';
import { rowOf, sansaRows } from './models.ts';
import { simulateClip, versionFile } from './testing/simulator.ts';

const clipPlus = rowOf('clip-plus');
const files = {
  'MUSIC/a.mp3': mp3({
    seed: 1,
    title: 'Song',
    artist: 'Ёж',
    album: 'One',
    year: 1999,
    trackNumber: 2,
  }),
  'PODCASTS/b.mp3': mp3({ seed: 2, title: 'Talk' }),
  'AUDIOBOOKS/c.mp3': mp3({ seed: 3, title: 'Book' }),
  'RECORD/VOICE/d.mp3': mp3({ seed: 4, title: 'Memo' }),
};
const shown = [
  { title: 'Book', category: 'audiobook' },
  { title: 'Song', category: 'music', artist: 'Ёж', album: 'One', year: 1999, trackNumber: 2 },
  { title: 'Talk', category: 'podcast' },
  { title: 'Memo', category: 'recording' },
];

describe('a Clip+ with a memory card', () => {
  it('uses the player and its card as two volumes', async () => {
    const table = fakeTable([{ path: 'MUSIC/a.mp3', title: 'On the card', drive: 1 }]);
    const [player, card] = [
      playerAt(scratch({ ...versionFile, ...files, 'MTABLE.SYS': table })),
      await newPlayer('clip-plus'),
    ];
    await card.add({ 'a.mp3': mp3({ seed: 9, title: 'On the card' }) }, { playlist: 'Card' });
    expect(await card.lists()).toEqual({ Card: ['On the card'] });
    expect(readdirSync(card.root).sort()).toEqual(['.cradle', 'AUDIOBOOKS', 'MUSIC', 'PODCASTS']);
    expect(await player.tracks()).toMatchObject(shown);
  });
});

describe('the tracks of a Clip+', () => {
  it('come from its table, without a track being opened', async () => {
    const root = scratch({ ...versionFile, ...files });
    await simulateClip(root).refresh();
    const { volume, calls } = await watchedVolume(root);
    const player = await sansaDriver.open({
      volume,
      model: sansaDriver.models[0]!,
      storedTracks: noStoredTracks,
      onProgress() {},
    });
    await player.commit(player.contents);
    expect(player.contents.tracks).toMatchObject(shown);
    expect(calls.filter((call) => !/^(list|sizeOf) /.test(call))).toEqual([
      'open MTABLE.SYS',
      'open RES_INFO.SYS',
    ]);
  });

  it.each([
    ['missing', {}, 0],
    [
      'stale',
      {
        'MTABLE.SYS': fakeTable([
          { path: 'MUSIC/gone.mp3' },
          { path: 'MUSIC/a.mp3', title: 'Deleted', flags: 0x9000 },
        ]),
      },
      0,
    ],
    ['cut short', { 'MTABLE.SYS': fakeTable([{ path: 'MUSIC/a.mp3' }]).slice(0, 70) }, 1],
  ])(
    'come from the files when the table is %s',
    async (_, table: Record<string, Uint8Array>, faults) => {
      const player = playerAt(scratch({ ...versionFile, ...files, ...table }));
      expect(await player.view()).toMatchObject({
        contents: { tracks: shown },
        notices: { length: faults },
      });
      expect(await player.findings()).toHaveLength(faults);
      await player.done({ kind: 'repair' });
      await player.rate('Song', 3);
      for (const [path, bytes] of Object.entries(table))
        expect(player.read(path).equals(bytes)).toBe(true);
    },
  );

  it('never get the table’s shortened text as their tag', async () => {
    const [title, album] = ['t'.repeat(140), 'The whole name of the album'];
    const table = fakeTable([
      { path: 'a.mp3', title },
      { path: 'b.mp3', title: 'B', album: 'The whole' },
    ]);
    const player = playerAt(
      scratch({
        ...versionFile,
        'MTABLE.SYS': table,
        'a.mp3': mp3({ title }),
        'b.mp3': mp3({ title: 'B', album }),
      }),
    );
    await player.edit({ kind: 'tag', tracks: await player.ids(title, 'B'), artist: 'Ash' });
    expect((await parseBuffer(player.read('b.mp3'))).common).toMatchObject({
      album,
      artist: 'Ash',
    });
  });

  it.each([
    ['a track of several', { trackNumber: 111 }],
    ['a disc of several', { discNumber: 12 }],
    ['a numbered genre', { genre: '(137)' }],
    ['a full date', { genre: '2001-05-01' }],
  ])('come from the file where the table misreads %s', async (_, misread) => {
    const tags = {
      title: 'Song',
      artist: 'Ash',
      genre: 'Heavy Metal',
      trackNumber: 1,
      discNumber: 1,
    };
    const [path, song] = ['MUSIC/a.mp3', mp3(tags)];
    const table = fakeTable([{ path, ...tags, ...misread }]);
    const player = playerAt(scratch({ ...versionFile, 'MTABLE.SYS': table, [path]: song }));
    expect(await player.tracks()).toMatchObject([tags]);
    expect((await player.add({ 'a.mp3': song })).changes).toEqual([]);

    // As an earlier release stored it.
    await player.rate('Song', 3);
    const state = JSON.parse(player.read('.cradle/state.json').toString());
    Object.assign(state.tracks[0], misread, { durationMs: 0, origin: undefined });
    writeFiles(player.root, { '.cradle/state.json': JSON.stringify(state) });
    expect(await player.tracks()).toMatchObject([{ ...tags, rating: 3 }]);
  });

  it('are filed as podcasts or audiobooks when dropped there', async () => {
    const player = await newPlayer('clip-plus');
    await player.add(
      { 'a.mp3': mp3({ seed: 1, title: 'Talk', artist: 'Host', album: 'Show' }) },
      { category: 'podcast' },
    );
    await player.add(
      { 'a.mp3': mp3({ seed: 2, title: 'Book' }) },
      { category: 'audiobook', folder: 'Novel' },
    );
    expect(await player.tracks()).toMatchObject([
      { path: 'AUDIOBOOKS/Novel/Book.mp3', category: 'audiobook' },
      { path: 'PODCASTS/Host/Show/Talk.mp3', category: 'podcast' },
    ]);
  });

  it('include FLAC as it is, unless it is beyond the player', async () => {
    const [player, source] = [await newPlayer('clip-plus'), flac({ seconds: 0.2, title: 'Tone' })];
    await player.add({ 'a.flac': source });
    expect(player.read((await player.track('Tone')).path).includes(source.subarray(-500))).toBe(
      true,
    );
    const format = {
      codec: 'flac',
      container: 'flac',
      channels: 2,
      sampleRate: 44_100,
      bitsPerSample: 16,
      bitrate: 0,
    } as const;
    const beyond = [
      { bitsPerSample: 24 },
      { sampleRate: 96_000 },
      { channels: 6 },
      { container: 'ogg' },
    ] as const;
    expect(
      beyond.filter((change) => sansaFirmware(clipPlus, []).plays({ ...format, ...change })),
    ).toEqual([]);
  });

  it('get a warning, not a refusal, past the reported limit', () => {
    const track: Track = {
      ...noTags,
      id: '',
      path: 'a.mp3',
      bytes: 1,
      durationMs: 0,
      category: 'music',
    };
    expect(capacityNotices(clipPlus, Array(8000).fill(track))).toEqual([]);
    expect(capacityNotices(clipPlus, Array(8001).fill(track))).toHaveLength(1);
  });
});

describe('the other Sansas', () => {
  const tables = {
    'MTABLE.SYS': fakeTable([{ path: 'MUSIC/a.mp3' }]),
    'RES_INFO.SYS': fakeResInfo([2]),
  };
  const aac = {
    codec: 'aac',
    container: 'mp4',
    channels: 2,
    sampleRate: 44_100,
    bitsPerSample: 0,
    bitrate: 96,
  } as const;

  it.each(['Clip', 'Clip Zip', 'Fuze', 'Fuze+', 'Clip Sport'])(
    'keep their own tables, unread and unwritten: %s',
    async (product) => {
      const player = playerAt(
        scratch({ 'version.sdk': `Product: ${product}`, ...tables, ...files }),
      );
      expect((await player.track('Song')).rating).toBe(0);
      await player.rate('Song', 5);
      expect(await player.track('Song')).toMatchObject({ rating: 5 });
      expect(await player.track('Song')).not.toHaveProperty('ratingPending');
      for (const [path, bytes] of Object.entries(tables))
        expect(player.read(path).equals(bytes)).toBe(true);
    },
  );

  it('take AAC only where it is known to play', () => {
    const rows = sansaRows.filter((row) => sansaFirmware(row, []).plays(aac));
    expect(rows.map(({ id }) => id)).toEqual(['clip-zip', 'clip-sport']);
  });

  it('use the podcast folder that is there', async () => {
    const player = await newPlayer('fuze', { 'PODCAST/old.mp3': mp3({ seed: 2, title: 'Old' }) });
    await player.add({ 'a.mp3': mp3({ title: 'New' }) }, { category: 'podcast', folder: 'Show' });
    expect(await player.tracks()).toMatchObject([
      { path: 'PODCAST/Show/New.mp3', category: 'podcast' },
      { path: 'PODCAST/old.mp3', category: 'podcast' },
    ]);
  });

  it('get a playlist beside its tracks on a Sport, for as long as they share a folder', async () => {
    const player = await newPlayer('clip-sport', {
      'Music/One/a.mp3': mp3({ seed: 1, title: 'A' }),
      'Music/Two/b.mp3': mp3({ seed: 2, title: 'B' }),
    });
    await player.makeList('Run', 'A');
    expect(player.read('Music/One/Run.m3u').toString()).toBe('#EXTM3U\r\na.mp3\r\n');
    await player.edit({ kind: 'insert', list: 'Run', tracks: await player.ids('B') });
    expect(player.read('Music/Run.m3u').toString()).toContain('One\\a.mp3\r\nTwo\\b.mp3\r\n');
    expect(await player.lists()).toEqual({ Run: ['A', 'B'] });
  });
});
