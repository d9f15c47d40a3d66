// `.scrobbler.log`, in which portable players hand their plays to Last.fm and ListenBrainz.
import type { Play } from '../../plays.ts';
import { linesOf } from '../text/lines.ts';

export interface ScrobblerRow extends Omit<Play, 'stamp' | 'path' | 'startedAt'> {
  /** In seconds since 1970. */
  time: number;
}

export interface ScrobblerLog {
  /** Otherwise the times are those on the player's clock, in a zone that it does not know. */
  isUtc: boolean;
  /** Rockbox 4.0's plugin notes when a play ended. The format asks for when it began. */
  notesEnds: boolean;
  /** The program that wrote it. */
  client: string;
  rows: ScrobblerRow[];
}

export const ownClient = 'Cradle';
const untagged = '<UNTAGGED>';
const maxLineLength = 4096;

/** Passes over rows that are garbled, or have no time. */
export function decodeScrobblerLog(bytes: Uint8Array): ScrobblerLog {
  const log: ScrobblerLog = { isUtc: false, notesEnds: false, client: '', rows: [] };
  for (const line of linesOf(bytes)) {
    const row = line.length <= maxLineLength && rowOf(line);
    if (row) log.rows.push(row);
    else if (line === '#TZ/UTC') log.isUtc = true;
    else if (line.startsWith('#ARTIST')) log.notesEnds = true;
    else if (line.startsWith('#CLIENT/')) log.client = line.slice('#CLIENT/'.length);
  }
  return log;
}

function rowOf(line: string): ScrobblerRow | undefined {
  const [artist = '', album = '', title = '', number, seconds, mark, time] = line.split('\t');
  const whole = (text = ''): number => (/^\d{1,11}$/.test(text) ? Number(text) : 0);
  if ((mark !== 'L' && mark !== 'S') || whole(time) === 0) return undefined;
  return {
    time: whole(time),
    listened: mark === 'L',
    title,
    artist: artist === untagged ? '' : artist,
    album,
    trackNumber: whole(number),
    durationMs: whole(seconds) * 1000,
  };
}

/** Times are those of each play's start, in UTC. */
export function encodeScrobblerLog(rows: ScrobblerRow[], version: string): string {
  const head = ['#AUDIOSCROBBLER/1.1', '#TZ/UTC', `#CLIENT/${ownClient} ${version}`];
  const lines = rows.map(({ artist, album, title, trackNumber, durationMs, listened, time }) =>
    [
      // An importer takes a line that starts with # for a comment, and trims the space.
      fieldOf(artist).replace(/^#/, ' #'),
      fieldOf(album),
      fieldOf(title),
      trackNumber || '',
      Math.round(durationMs / 1000),
      listened ? 'L' : 'S',
      time,
      '',
    ].join('\t'),
  );
  return [...head, ...lines, ''].join('\n');
}

/** The format has no quoting, but ListenBrainz reads it as CSV, where `"` would open a quote. */
function fieldOf(text: string): string {
  const plain = text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();
  return plain.replace(/^"([^"]*)"/, '“$1”').replace(/^"/, '“');
}
