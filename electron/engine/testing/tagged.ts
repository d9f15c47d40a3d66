import { noTags, type Tags } from '../../../shared/tags.ts';
import { describeAudio } from '../audio/describe.ts';
import { identityOf } from '../audio/identity.ts';
import { sniff } from '../audio/sniff.ts';
import { streamEdited } from '../audio/tags/pieces.ts';
import { withTags } from '../audio/tags/write.ts';
import { aiff, vorbis } from '../audio/testing/containers.ts';
import { sample } from '../audio/testing/samples.ts';
import { bytesSource } from '../storage/in-memory.ts';
import type { Chunks } from '../storage/volume.ts';
import { mp3, wav } from './music.ts';

/** Every field that Cradle writes, with the characters that formats stumble over. */
export const everyTag: Tags = {
  title: '夜 / Day',
  artist: 'AC/DC',
  album: 'Après 🎸',
  albumArtist: 'Ash / Elm',
  genre: 'Pop/Rock',
  year: 2004,
  date: '2004-03-05',
  trackNumber: 300,
  discNumber: 2,
  rating: 3,
  titleSort: 'Yoru',
  artistSort: 'ACDC',
  albumSort: 'Apres',
  albumArtistSort: 'Ash',
  composer: 'Bach',
  comment: 'Привет',
  trackGain: -8.1,
  trackPeak: 0.987654,
  albumGain: 0,
  albumPeak: 1,
};

/** A file of each format that Cradle writes tags into. */
export const taggable: [string, Buffer][] = [
  ['untagged.mp3', mp3()],
  ['plain.wav', wav({ seconds: 0.05 })],
  ['plain.aiff', aiff(0.1).subarray(0, -80_008)],
  ['vorbis.ogg', Buffer.from(await vorbis({}))],
  ...[
    'burst.mp3',
    'cover.flac',
    'opus.opus',
    'speex.spx',
    'aac.m4a',
    'alac.m4a',
    'burst.m4b',
    'aac.aac',
    'v2.wma',
    'wavpack.wv',
  ].map((name): [string, Buffer] => [name, sample(name)]),
];

export async function bytesFrom(chunks: Chunks) {
  const copies = [];
  for await (const chunk of chunks) copies.push(Buffer.from(chunk));
  return Buffer.concat(copies);
}

export const opening = (file: Uint8Array) => () => Promise.resolve(bytesSource(file));

/** `file` with just these tags. */
export function tagged(file: Uint8Array, tags: Partial<Tags>) {
  return bytesFrom(
    streamEdited(opening(file), async (source) =>
      withTags(source, await sniff(source), { tags: { ...noTags, ...tags } }),
    ),
  );
}

export async function tagsOfFile(file: Uint8Array) {
  return (await describeAudio(bytesSource(file), '')).tags;
}

export async function identityOfFile(file: Uint8Array) {
  const source = bytesSource(file);
  return (await identityOf(source, await sniff(source))).identity;
}
