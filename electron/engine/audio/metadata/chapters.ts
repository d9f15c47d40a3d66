// What a file's tags say of the tracks inside it. Whether that makes sense is for the catalogue.
import type { IAudioMetadata, ITag } from 'music-metadata';

export interface Chapter {
  title: string;
  startMs: number;
}

interface Id3Chapter {
  info: { startTime: number };
  frames: Map<string, unknown>;
}

export function chaptersOf({ format, native }: IAudioMetadata): Chapter[] {
  // music-metadata's own list leaves out those without a title.
  const id3 = (native['ID3v2.4'] ?? native['ID3v2.3'] ?? []).filter(({ id }) => id === 'CHAP');
  if (id3.length > 0) return id3.map(({ value }) => chapterOfId3(value as Id3Chapter));
  const listed = format.chapters?.map(({ title, start, timeScale = 1 }) => ({
    title,
    startMs: (start * 1000) / timeScale,
  }));
  return listed ?? chaptersOfComments(native.vorbis ?? []);
}

export function cueSheetOf({ native }: IAudioMetadata): string | undefined {
  for (const tags of Object.values(native)) {
    const value = tags.find(({ id }) => /(^|:)cuesheet$/i.test(id))?.value;
    if (typeof value === 'string') return value;
  }
  return undefined;
}

function chapterOfId3({ info, frames }: Id3Chapter): Chapter {
  const title = [frames.get('TIT2')].flat()[0];
  return { title: typeof title === 'string' ? title : '', startMs: info.startTime };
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
