// The compact form in which the cache holds a library's files. What the tracks of an album share
// is written once, so that there is less to parse.
import { sep } from 'node:path';
import type { AudioFormat } from '../../../shared/audio-format.ts';
import type { Tags } from '../../../shared/tags.ts';
import type { ReadFile } from './reading.ts';
import type { ScannedTrack } from './scanned.ts';

interface SharedFields {
  tags: Tags;
  format: AudioFormat;
  untitled: boolean;
  needsConversion: boolean;
  picture?: string;
}

/** What most tracks lack. */
type RareFields = Pick<ScannedTrack, 'recovered' | 'lyrics' | 'score' | 'isCutShort'>;

type Row = [
  id: string,
  stamp: string,
  modifiedAt: number,
  changedAt: number,
  addedAt: number | null,
  identity: string,
  bytes: number,
  durationMs: number,
  bitrate: number,
  title: string,
  trackNumber: number,
  shared: number,
  rare?: RareFields,
];

export interface Rows {
  shared: SharedFields[];
  /** A file that is anything but one track at the place that its id says stands here in full. */
  files: (Row | ReadFile)[];
}

function pathFinder(root: string): (id: string) => string {
  const prefix = root.endsWith(sep) ? root : root + sep;
  return (id) => prefix + (sep === '/' ? id : id.replaceAll('/', sep));
}

export function toRows(files: ReadFile[], root: string): Rows {
  const pathAt = pathFinder(root);
  const shared: SharedFields[] = [];
  const places = new Map<string, number>();
  function placeOf(value: SharedFields): number {
    const key = JSON.stringify(value);
    if (!places.has(key)) places.set(key, shared.push(value) - 1);
    return places.get(key) ?? 0;
  }
  const rows = files.map((file): Row | ReadFile => {
    const { id, stamp, modifiedAt, changedAt, addedAt = null, location, scan } = file;
    const [track] = scan.tracks;
    if (!track || track.part || scan.marks || location.isRaw || location.path !== pathAt(id))
      return file;
    const { identity, bytes, durationMs, tags, format, untitled, needsConversion } = track;
    const place = placeOf({
      tags: { ...tags, title: '', trackNumber: 0 },
      format: { ...format, bitrate: 0 },
      untitled,
      needsConversion,
      picture: track.picture,
    });
    const sound = [identity, bytes, durationMs, format.bitrate] as const;
    const row: Row = [
      id,
      stamp,
      modifiedAt,
      changedAt,
      addedAt,
      ...sound,
      tags.title,
      tags.trackNumber,
      place,
    ];
    const { recovered, lyrics, score, isCutShort } = track;
    if (recovered ?? lyrics ?? score ?? isCutShort)
      row.push({ recovered, lyrics, score, isCutShort });
    return row;
  });
  return { shared, files: rows };
}

export function fromRows({ shared, files }: Rows, root: string): ReadFile[] {
  const pathAt = pathFinder(root);
  return files.map((row): ReadFile => {
    if (!Array.isArray(row)) return row;
    const [
      id,
      stamp,
      modifiedAt,
      changedAt,
      addedAt,
      identity,
      bytes,
      durationMs,
      bitrate,
      title,
      trackNumber,
      place,
      rare,
    ] = row;
    const { tags, format, untitled, needsConversion, picture } = shared[place] as SharedFields;
    const location = { path: pathAt(id) };
    const track = {
      location,
      identity,
      tags: { ...tags, title, trackNumber },
      untitled,
      format: { ...format, bitrate },
      needsConversion,
      durationMs,
      bytes,
      picture,
      ...rare,
    };
    const scan = { tracks: [track] };
    return {
      id,
      location,
      top: '',
      stamp,
      modifiedAt,
      changedAt,
      addedAt: addedAt ?? undefined,
      scan,
    };
  });
}
