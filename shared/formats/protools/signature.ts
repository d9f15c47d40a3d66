import { CradleError } from '../../errors.ts';

export const signature = '\x030010111100101011';

/** Enough of a file's start to tell what it is. */
export const sniffLength = 256;

// Sessions from before 5.1 start like a Mac resource fork, or are wrapped in MacBinary with
// Pro Tools as the creator.
const resourceFork = '\0\0\x01\0';
const macBinarySession = /^\0.{68}PT/s;

const otherKinds: [RegExp, string][] = [
  [/^(II\*\0|MM\0\*)/, 'a TIFF-based picture, such as a Pentax raw photo'],
  [/^PK/, 'a ZIP archive'],
  [/^%PDF/, 'a PDF document'],
  [/^(RIFF|FORM|ID3|fLaC|OggS)/, 'an audio file'],
  [/^\s*(\/\/|\.version\s)/, 'source code, such as NVIDIA PTX assembly'],
  [/^\s*\d+\s*\n\s*-?\d[\d\s.eE+-]*$/, 'a point cloud from a laser scanner'],
  [/^(\xef\xbb\xbf)?\s*</, 'an XML or HTML document'],
  [/^[\t\n\r -~\x80-\xff]+$/, 'a text file'],
];

const startOf = (file: Uint8Array): string => String.fromCharCode(...file.subarray(0, sniffLength));

/** Of any age, as far as that is certain: many other files start like a resource fork. */
export function isSessionStart(file: Uint8Array): boolean {
  return startOf(file).startsWith(signature) || macBinarySession.test(startOf(file));
}

/** Declines anything but a session, by name where its first bytes give one. */
export function checkSignature(file: Uint8Array): void {
  const start = startOf(file);
  if (start.startsWith(signature)) return;
  if (start.startsWith(resourceFork) || macBinarySession.test(start)) {
    throw new CradleError('unsupported', 'It looks like a session from before Pro Tools 5.1.', {
      remedy: 'Save it again in Pro Tools 5.1 or later.',
    });
  }
  if (/^(\0{32}|\xff{32})/.test(start))
    throw new CradleError('damaged', 'Its beginning is blank, as after a crash or a disk fault.');
  const kind = start === '' ? 'empty' : otherKinds.find(([pattern]) => pattern.test(start))?.[1];
  throw new CradleError(
    'unsupported',
    kind ? `It is ${kind}, not a Pro Tools session.` : 'It is not a Pro Tools session.',
  );
}
