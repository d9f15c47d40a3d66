// What a file's tags say of the tracks inside it. Whether that makes sense is for the catalogue.
import type { ITag } from 'music-metadata';
import { unescapeXml } from '../../../../shared/formats/text/xml-entities.ts';
import type { Chapter, Metadata } from './parse.ts';

export function chaptersOf({ chapters, format, native }: Metadata): Chapter[] {
  const listed = format.chapters?.map(({ title, start, timeScale = 1 }) => ({
    title,
    startMs: (start * 1000) / timeScale,
  }));
  const markers = textOfTag(native, /(^|:)OverDrive MediaMarkers$/i);
  const marked = markers === undefined ? undefined : chaptersOfMarkers(markers);
  return chapters ?? listed ?? marked ?? chaptersOfComments(native.vorbis ?? []);
}

export function cueSheetOf({ native }: Metadata): string | undefined {
  return textOfTag(native, /(^|:)cuesheet$/i);
}

function textOfTag(native: Metadata['native'], key: RegExp): string | undefined {
  for (const tags of Object.values(native)) {
    const value = tags.find(({ id }) => key.test(id))?.value;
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
    const time = /^CHAPTER\d+$/.test(id) && String(value);
    const startMs = time ? millisecondsIn(time) : NaN;
    return startMs >= 0 ? { title: String(values.get(`${id}NAME`) ?? ''), startMs } : [];
  });
}

/** OverDrive's library books: <Marker><Name>Title</Name><Time>12:34.500</Time></Marker>. */
function chaptersOfMarkers(xml: string): Chapter[] {
  return xml.split(/<Marker>/i).flatMap((marker) => {
    const startMs = millisecondsIn(/<Time>([^<]*)/i.exec(marker)?.[1]?.trim() ?? '');
    const title = unescapeXml(/<Name>([^<]*)/i.exec(marker)?.[1] ?? '');
    return startMs >= 0 ? { title, startMs } : [];
  });
}

/** "1:02:03.5" or "62:03.5". NaN for anything else. */
function millisecondsIn(time: string): number {
  if (!/^(\d+:){1,2}\d+(\.\d+)?$/.test(time)) return NaN;
  return time.split(':').reduce((sum, part) => sum * 60 + Number(part), 0) * 1000;
}
