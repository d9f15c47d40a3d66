import { CradleError } from '../../errors.ts';

export interface PlaylistEntry {
  location: string;
  title?: string;
  durationMs?: number;
}

/** An extended M3U. An entry gets an `#EXTINF` line when it has a title or a length. */
export function encodeM3u(
  entries: PlaylistEntry[],
  { lineEnd }: { lineEnd: '\n' | '\r\n' },
): string {
  return ['#EXTM3U', ...entries.flatMap(entryLines), ''].join(lineEnd);
}

function entryLines({ location, title, durationMs }: PlaylistEntry): string[] {
  if (title === undefined && durationMs === undefined) return [locationLine(location)];
  const seconds = durationMs ? Math.round(durationMs / 1000) : -1;
  const oneLine = (title ?? '').replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
  return [`#EXTINF:${seconds},${oneLine}`, locationLine(location)];
}

function locationLine(location: string): string {
  if (/[\0\r\n]/.test(location)) {
    const message = 'A playlist cannot hold a name with a line break.';
    throw new CradleError('invalid', message, { path: location });
  }
  // A leading `./` keeps the line from being trimmed, or read as a comment or as PLS.
  const needsLead = /^([\s#"]|\[playlist\]$|file\s*\d+\s*=)/i.test(location);
  return needsLead ? `.${location.includes('\\') ? '\\' : '/'}${location}` : location;
}
