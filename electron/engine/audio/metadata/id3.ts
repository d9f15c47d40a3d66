// ID3 is read without music-metadata, which loads every cover and splits AC/DC at its slash. Its
// setup for each file would also take most of the time of a library's first reading.
import { inflateSync } from 'node:zlib';
import type { ITag } from 'music-metadata';
import { decodeNarrow } from '../../../../shared/formats/binary/narrow-text.ts';
import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { winampGenres } from '../../../../shared/formats/mpeg/genres.ts';
import { encodeId3Frames, type Id3Version } from '../../../../shared/formats/mpeg/id3.ts';
import { decodeId3v2, valueOf } from '../../../../shared/formats/tags/id3v2.ts';
import type { Chapter } from './parse.ts';

export interface Id3 {
  native: Record<string, ITag[]>;
  chapters: Chapter[];
  /** The bodies of its picture frames. */
  pictures: Uint8Array[];
}

/** The start, end and two byte offsets of a chapter, in front of its own frames. */
const chapterTimesBytes = 16;

/** Of several ID3v2 tags the first counts, and the others only add what it lacks. */
export function readId3v2(tags: Uint8Array[]): Id3 {
  const entries: ITag[] = [];
  const pictures: Uint8Array[] = [];
  let chapters: Chapter[] = [];
  for (const tag of tags) {
    const { version, frames } = decodeId3v2(tag);
    const known = new Set(entries.map(({ id }) => id));
    for (const frame of frames) {
      if (isPictureFrame(frame.id)) pictures.push(frame.body);
      const { key: id, value } = valueOf(frame, version, inflate);
      if (!known.has(id)) entries.push({ id, value: meaningOf(id, value) as ITag['value'] });
    }
    if (chapters.length > 0) continue;
    chapters = frames.flatMap(({ id, body }) => (id === 'CHAP' ? chapterOf(body, version) : []));
  }
  return { native: entries.length > 0 ? { 'ID3v2.4': entries } : {}, chapters, pictures };
}

export function isPictureFrame(id: string): boolean {
  return id === 'APIC' || id === 'PIC';
}

export function readId3v1(tag: Uint8Array): ITag[] {
  const text = (start: number, length: number): string => {
    const field = tag.subarray(start, start + length);
    return decodeNarrow(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field);
  };
  const [zero, track, genre = 255] = tag.subarray(125);
  const fields = {
    title: text(3, 30),
    artist: text(33, 30),
    album: text(63, 30),
    year: text(93, 4),
    comment: text(97, 30),
    track: zero === 0 ? track : 0,
    genre: winampGenres[genre],
  };
  return Object.entries(fields).flatMap(([id, value]) => (value ? { id, value } : []));
}

function meaningOf(id: string, value: unknown): unknown {
  if (id === 'PCST' || id === 'PCS') return 1;
  return id === 'TCON' || id === 'TCO' ? genresIn(String(value ?? '')).join('\0') : value;
}

function inflate(packed: Uint8Array, maxOutputLength: number): Uint8Array | undefined {
  try {
    return inflateSync(packed, { maxOutputLength });
  } catch {
    return undefined;
  }
}

/** Names, or numbers in ID3v1's list, as in "17", "(17)(13)" and "(17)Rock". */
function genresIn(text: string): string[] {
  return text.split('\0').flatMap((value) => {
    const [, bare, bracketed = '', rest = ''] =
      /^\s*(?:(\d+)\s*$|((?:\((?:\d+|RX|CR)\))*)(.*))/s.exec(value) ?? [];
    const codes = bare ? [bare] : (bracketed.match(/\w+/g) ?? []);
    const named = codes.map(
      (code) => ({ RX: 'Remix', CR: 'Cover' })[code] ?? winampGenres[Number(code)],
    );
    return [...named, rest.replace(/^\(\(/, '(')].flatMap((name) => name || []);
  });
}

function chapterOf(body: Uint8Array, version: Id3Version): Chapter[] {
  const times = body.indexOf(0) + 1;
  if (times === 0 || times + chapterTimesBytes > body.length) return [];
  const startMs = new Reader(body, 'big').seek(times).u32();
  const inner = body.subarray(times + chapterTimesBytes);
  const tag = encodeId3Frames([], inner.length, version);
  tag.set(inner, tag.length - inner.length);
  const frame = decodeId3v2(tag).frames.find(({ id }) => id === 'TIT2');
  const [title = ''] = String(frame ? (valueOf(frame, version, inflate).value ?? '') : '').split(
    '\0',
  );
  return [{ title: title.replace(/^\ufeff/, ''), startMs }];
}
