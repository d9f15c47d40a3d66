// What a file's tags say of the tracks inside it. Whether that makes sense is for the catalogue.
import type { ITag } from 'music-metadata';
import type { Metadata } from './parse.ts';

export interface Chapter {
  title: string;
  startMs: number;
}

export function chaptersOf({ chapters, format, native }: Metadata): Chapter[] {
  const listed = format.chapters?.map(({ title, start, timeScale = 1 }) => ({
    title,
    startMs: (start * 1000) / timeScale,
  }));
  return chapters ?? listed ?? chaptersOfComments(native.vorbis ?? []);
}

export function cueSheetOf({ native }: Metadata): string | undefined {
  for (const tags of Object.values(native)) {
    const value = tags.find(({ id }) => /(^|:)cuesheet$/i.test(id))?.value;
    if (typeof value === 'string') return value;
  }
  return undefined;
}

/** CHAPTER001=00:12:34.500 and CHAPTER001NAME=Title. */
function chaptersOfComments(comments: ITag[]): Chapter[] {
  const values = new Map(
    comments.filter(({ id }) => id.startsWith('CHAPTER')).map(({ id, value }) => [id, value]),
  );
  return [...values].flatMap(([id, value]) => {
    const time = /^CHAPTER\d+$/.test(id) && /^(\d+):(\d+):(\d+(?:\.\d+)?)$/.exec(String(value));
    if (!time) return [];
    const seconds = time.slice(1).reduce((sum, part) => sum * 60 + Number(part), 0);
    return { title: String(values.get(`${id}NAME`) ?? ''), startMs: seconds * 1000 };
  });
}
