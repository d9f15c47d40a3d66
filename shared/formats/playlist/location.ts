import { decodeNarrow } from '../binary/narrow-text.ts';

export type Location =
  | { kind: 'address' }
  /** `paths` are the readings of the line, the likeliest first. A share's start with `//`. */
  | { kind: 'file' | 'share'; paths: string[] };

/** What a playlist line can mean. Nothing is looked up. `isUri` says that it should be escaped. */
export function interpretLocation(written: string, isUri = false): Location {
  const isFileUrl = /^file:/i.test(written);
  if (!isFileUrl && /^[a-z][a-z\d+.-]+:\/\//i.test(written)) return { kind: 'address' };
  const path = isFileUrl ? pathOfUrl(written.replaceAll('\\', '/')) : written;
  // A name may hold a real `%20`, and outside Windows a real backslash.
  const readings = isFileUrl || isUri ? [unescaped(path), path] : [path, unescaped(path)];
  const paths = [...new Set([...readings.map(withSlashes), ...readings])];
  const isShare = paths.some((reading) => /^[\\/]([\\/]|\?\?[\\/])/.test(withSlashes(reading)));
  return isShare ? { kind: 'share', paths: paths.slice(0, 1) } : { kind: 'file', paths };
}

function pathOfUrl(url: string): string {
  return url
    .replace(/^file:(\/\/(localhost)?(?=\/|[a-z][:|]))?/i, '')
    .replace(/^\/?([a-z])(:|\||%3a)\//i, '$1:/');
}

function withSlashes(path: string): string {
  return path.replaceAll('\\', '/').replace(/^\/\/\?\/(?=[a-z]:)/i, '');
}

function unescaped(path: string): string {
  return path.replace(/(?:%(?!00)[\da-f]{2}){1,3000}/gi, (run) =>
    decodeNarrow(Uint8Array.from(run.slice(1).split('%'), (hex) => parseInt(hex, 16))),
  );
}
