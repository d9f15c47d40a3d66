import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mutations } from '../testing/mutate.ts';
import type { Lookup } from './lookup.ts';
import { countedSlots, decodeTable, linkedSlots } from './mtable.ts';
import { decodeSlots, starsPosition } from './res-info.ts';
import { fakeResInfo, fakeTable, lookupAt, type FakeEntry } from './testing/tables.ts';
import { productOf } from './version.ts';

const entries: FakeEntry[] = [
  {
    path: 'MUSIC/Ash/odd.mp3',
    title: 'Odd',
    artist: 'Ash',
    album: 'Even',
    genre: 'Pop',
    year: 1999,
    discNumber: 2,
    trackNumber: 11,
    slot: 3,
  },
  {
    path: 'MUSIC/b.ogg',
    title: '一Ā',
    artist: '一二',
    genre: 'ロック',
    year: 2004,
    yearFirst: true,
    slot: 0,
  },
  { path: 'PODCASTS/p.mp3', title: 'Talk', kind: 11, encoding: 4, artist: 'Host', slot: 1 },
  { path: 'AUDIOBOOKS/a.mp3', title: 'Book', kind: 12, slot: 2 },
  { path: 'RECORD/FM/r.wav', title: 'Radio', kind: 5, flags: 0x4000, slot: 4 },
  { path: 'MUSIC/list.m3u', kind: 2, slot: 0xfffe },
];
const view = (bytes: Uint8Array) => new DataView(bytes.buffer);
const nodeAt = (id: number) => lookupAt + 64 + 8 * id;
const slotsByPath = (slots: ReturnType<typeof linkedSlots>) =>
  Object.fromEntries([...slots].map(([{ path }, slot]) => [path, slot]));

function outline(lookup: Lookup, id = -1): unknown[] {
  const node = lookup.nodes.get(id);
  if (!node) return [];
  const line = node.file ? node.file.entry : [node.label, ...outline(lookup, node.child)];
  return [line, ...outline(lookup, node.next)];
}

describe('the entries of MTABLE.SYS', () => {
  it('reads an entry laid out byte by byte', () => {
    const bytes = new Uint8Array(200);
    const entry =
      '\0\0\0\x04\x01\0' +
      '\0'.repeat(14) +
      'mmc:0:\\MUSIC\\\0\0\0a.mp3\0\0\0H\0i\0\0\0Bob\0\0\0\xff\xff\0\0Jazz\0\0\xff\xff\0\x000\0\0\0';
    bytes.set(
      [...entry].map((character) => character.charCodeAt(0)),
      0x20,
    );
    expect(decodeTable(bytes).entries).toEqual([
      {
        kind: 'music',
        deleted: false,
        drive: 0,
        path: 'MUSIC/a.mp3',
        title: 'Hi',
        artist: 'Bob',
        album: '',
        genre: 'Jazz',
        year: 0,
        discNumber: 0,
        trackNumber: 0,
        shortened: false,
      },
    ]);
  });

  it.each([32, 28])(
    'reads both encodings and every kind behind a header of %i bytes',
    (headerBytes) => {
      expect(decodeTable(fakeTable(entries, { headerBytes })).entries).toMatchObject([
        {
          kind: 'music',
          path: 'MUSIC/Ash/odd.mp3',
          title: 'Odd',
          artist: 'Ash',
          album: 'Even',
          genre: 'Pop',
          year: 1999,
          discNumber: 2,
          trackNumber: 11,
        },
        { title: '一Ā', artist: '一二', album: '', genre: 'ロック', year: 2004, trackNumber: 0 },
        { kind: 'podcast', artist: 'Host' },
        { kind: 'audiobook' },
        { kind: 'recording', deleted: false },
        { kind: 'playlist', title: '' },
      ]);
    },
  );

  it('honours both marks of deletion, and reads on behind them', () => {
    const table = decodeTable(
      fakeTable([
        { path: 'a.mp3', flags: 0x9000 },
        { path: 'b.mp3', encoding: 0 },
        { path: 'c.mp3', drive: 1 },
      ]),
    );
    expect(table.entries.map(({ deleted, drive }) => [deleted, drive])).toEqual([
      [true, 0],
      [true, 0],
      [false, 1],
    ]);
    expect(slotsByPath(linkedSlots(table))).toEqual({ 'c.mp3': 2 });
  });

  it('lets the lookup table overrule an entry’s encoding', () => {
    const bytes = fakeTable([{ path: 'a.mp3', artist: 'Björk' }]);
    bytes[0x23] = 1;
    expect(decodeTable(bytes).entries[0]!.artist).toBe('Björk');
  });

  it('marks text that fills its field', () => {
    const table = fakeTable([
      { path: 'a.mp3', title: 'x'.repeat(140) },
      { path: 'b.mp3', title: 'x'.repeat(40) },
    ]);
    expect(decodeTable(table).entries.map(({ shortened }) => shortened)).toEqual([true, false]);
  });

  it('stops at the length word, whatever an older table left behind it', () => {
    const bytes = fakeTable(entries);
    view(bytes).setUint32(0, view(fakeTable(entries.slice(0, 2))).getUint32(0, true), true);
    expect(decodeTable(bytes).entries).toHaveLength(2);
  });

  it('returns any text that was written', () => {
    const text = fc
      .string({ unit: 'grapheme', maxLength: 3 })
      .filter((value) => !/[\0\ufeff\uffff]/.test(value));
    fc.assert(
      fc.property(fc.record({ title: text, artist: text, album: text }), (tags) => {
        expect(decodeTable(fakeTable([{ path: 'a.mp3', ...tags }])).entries[0]).toMatchObject({
          ...tags,
        });
      }),
    );
  });

  it('refuses a table that ends among its entries, or is something else', () => {
    expect(() => decodeTable(fakeTable(entries).slice(0, 150))).toThrow(/cut short/);
    expect(() => decodeTable(new Uint8Array(4000).fill(7))).toThrow(/has no end/);
    expect(() => decodeTable(fakeTable(entries).fill(0x78, 0x34, 0x38))).toThrow(/names no file/);
  });
});

describe('the lookup table', () => {
  it('gives the menus with their labels', () => {
    const lookup = decodeTable(fakeTable(entries)).lookup!;
    expect(outline(lookup, lookup.menus.artists)).toEqual([
      ['Ash', ['Odd', 0]],
      ['一二', ['一Ā', 1]],
    ]);
    expect(outline(lookup, lookup.menus.podcasts)).toEqual([['Talk', 2]]);
    expect(outline(lookup, lookup.menus.recent)).toEqual([]);
    expect(outline(lookup, lookup.menus.folders)).toContainEqual(['RECORD', ['FM', ['r.wav', 4]]]);
  });

  it('leads to slots that counting would get wrong', () => {
    const table = decodeTable(fakeTable(entries));
    expect(slotsByPath(linkedSlots(table))).toEqual({
      'MUSIC/Ash/odd.mp3': 3,
      'MUSIC/b.ogg': 0,
      'PODCASTS/p.mp3': 1,
      'AUDIOBOOKS/a.mp3': 2,
      'RECORD/FM/r.wav': 4,
    });
    expect(slotsByPath(countedSlots(table))).toEqual({
      'MUSIC/Ash/odd.mp3': 0,
      'MUSIC/b.ogg': 1,
      'PODCASTS/p.mp3': 2,
    });
  });

  it('trusts no slot that two tracks claim', () => {
    const table = decodeTable(
      fakeTable([{ path: 'a.mp3', slot: 0 }, { path: 'b.mp3', slot: 0 }, { path: 'c.mp3' }]),
    );
    expect(slotsByPath(linkedSlots(table))).toEqual({ 'c.mp3': 2 });
  });

  it.each<[string, (bytes: Uint8Array) => unknown, RegExp]>([
    ['a ring of siblings', (bytes) => view(bytes).setUint16(nodeAt(1) + 6, 0, true), /cycle/],
    ['a menu inside itself', (bytes) => view(bytes).setUint16(nodeAt(0) + 4, 0, true), /cycle/],
    [
      'an id out of range',
      (bytes) => view(bytes).setUint16(nodeAt(0) + 6, 9000, true),
      /out of range/,
    ],
    [
      'an offset out of range',
      (bytes) => bytes.fill(0xff, nodeAt(0), nodeAt(0) + 3),
      /out of range/,
    ],
    ['too many nodes', (bytes) => view(bytes).setUint16(lookupAt + 60, 60_000, true), /cut short/],
  ])('names %s and keeps the entries', (_, damage, message) => {
    const bytes = fakeTable(entries);
    damage(bytes);
    const table = decodeTable(bytes);
    expect(table.lookup).toBeUndefined();
    expect(table.lookupFault?.message).toMatch(message);
    expect(table.entries).toHaveLength(entries.length);
  });
});

describe('RES_INFO.SYS', () => {
  it('has stars only in marked slots', () => {
    const bytes = fakeResInfo([0, 5, 9, 3]);
    expect(decodeSlots(bytes).slice(0, 5)).toEqual([0, 5, undefined, 3, undefined]);
    expect(bytes[starsPosition(3)]).toBe(3);
    expect(() => decodeSlots(bytes.slice(0, 100))).toThrow(/cut short/);
  });
});

describe('version.sdk', () => {
  it('names the product on any line, among stray bytes', () => {
    const bytes = Uint8Array.of(
      0xff,
      0,
      1,
      ...new TextEncoder().encode('FW: V1\nProduct: Clip+ \r\n'),
      0,
    );
    expect(productOf(bytes)).toBe('Clip+');
    expect(productOf(new Uint8Array(9))).toBeUndefined();
  });
});

it('ends every mutant in a value or a named error', () => {
  const whole = fakeTable(entries);
  const [tags, lookup] = [whole.slice(0, 800), whole.slice(lookupAt)];
  // Each half is mutated alone: a megabyte of zeros lies between them.
  const decode = (front: Uint8Array, back: Uint8Array) => {
    whole.fill(0, 0, 800).fill(0, lookupAt).set(front);
    whole.set(back, lookupAt);
    linkedSlots(decodeTable(whole.subarray(0, lookupAt + back.length)));
  };
  mutations([tags], (bytes) => decode(bytes, lookup));
  mutations([tags], decodeTable);
  mutations([lookup], (bytes) => decode(tags, bytes));
  mutations([fakeResInfo([1, 2, 3])], decodeSlots);
  mutations([new TextEncoder().encode('Product: Clip+\r\nFW: V01\r\n')], productOf);
});
