import { encodeId3Frames, textFrame } from '../mpeg/id3.ts';

// The format prescribes these words, so that whoever plays the file learns what it is.
const title = 'Use Mp3Splt to obtain original tracks';
const artist = 'File wrapped with Mp3Wrap';
const album = 'http://mp3splt.sourceforge.net';
const comment =
  'This file is wrapped with Mp3Wrap. Get mp3splt, the free tool to split original files at ' +
  'http://mp3splt.sourceforge.net. Please do not remove this comment.';

/** Mp3Wrap's own tag has 460 bytes; one that somebody added to has more. */
export const maxPlainTagBytes = 512;

export function encodeWrapTag(parts: number): Uint8Array {
  return encodeId3Frames([
    textFrame('TRCK', String(parts).padStart(2, '0')),
    textFrame('TIT2', title),
    textFrame('TPE1', artist),
    textFrame('TALB', album),
    textFrame('TENC', 'Mp3Wrap v. 0.5'),
    textFrame('COMM', `eng\0${comment}`),
    textFrame('WXXX', '\0http://mp3wrap.sourceforge.net'),
  ]);
}

/** Whether `tag` holds nothing of the user's own, so that it can be written anew. */
export function isPlainWrapTag(tag: Uint8Array): boolean {
  if (tag.length > maxPlainTagBytes) return false;
  const text = String.fromCharCode(...tag);
  return [title, artist, `\0${album}`].every((words) => text.includes(words));
}
