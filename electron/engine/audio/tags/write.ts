// Writes tags into a file of any format that a player takes, and leaves its sound as it is.

import type { Container } from '../../../../shared/audio-format.ts';
import { CradleError } from '../../../../shared/errors.ts';
import { hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import { editApeTag } from '../../../../shared/formats/tags/ape.ts';
import { editAsfHeader } from '../../../../shared/formats/tags/asf-header.ts';
import type { TagEdit } from '../../../../shared/formats/tags/edit.ts';
import { editId3v1, id3v1Bytes } from '../../../../shared/formats/tags/id3v1.ts';
import { editId3v2 } from '../../../../shared/formats/tags/id3v2.ts';
import { slice } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { damagedHeaders } from '../errors.ts';
import { asfParts } from '../payload/asf.ts';
import { trailingTags } from '../payload/mpeg.ts';
import type { Layout } from '../sniff.ts';
import { editFlac } from './flac.ts';
import { editAiff, editWav } from './iff.ts';
import { editMp4 } from './mp4.ts';
import { editOgg } from './ogg.ts';
import { readTag, type Piece } from './pieces.ts';

type Editor = (source: ByteSource, edit: TagEdit) => Promise<Piece[]>;

/** Where firmware looks for each container's tags: inside it, or in a tag at one of its ends. */
const tagPlaces: Partial<Record<Container, Editor | 'id3v2' | 'ape'>> = {
  flac: editFlac,
  ogg: editOgg,
  mp4: editMp4,
  wav: editWav,
  aiff: editAiff,
  asf: editAsf,
  mpeg: 'id3v2',
  adts: 'id3v2',
  tta: 'id3v2',
  ape: 'ape',
  wavpack: 'ape',
  musepack7: 'ape',
  musepack8: 'ape',
};
const nothing = new Uint8Array();

/**
 * `source` with the tags that `edit` wants. Any other ID3 and APE tags at its ends are edited
 * too, so that they do not contradict them. A copy, which has `maxBytes`, goes without those.
 */
export async function withTags(
  source: ByteSource,
  layout: Layout,
  edit: TagEdit,
): Promise<Piece[]> {
  const place = tagPlaces[layout.container];
  if (!place) throw new CradleError('unsupported', 'Cradle writes no tags in this format.');
  const isCopy = edit.maxBytes !== undefined;

  let start = 0;
  const leading: Uint8Array[] = [];
  for (const length of layout.leadingTags) {
    const range = { start, end: (start += length) };
    if (!isCopy || (place === 'id3v2' && leading.length === 0))
      leading.push(await readTag(source, range));
  }
  if (place === 'id3v2' && leading.length === 0) leading.push(nothing);

  // In the other containers, what looks like a tag at the end may be the end of their own.
  const mayHaveTrailers = typeof place === 'string' || place === editFlac;
  const ranges = mayHaveTrailers ? await trailingTags(source, { start, end: source.size }) : [];
  let trailing: Uint8Array[] = [];
  for (const range of ranges) trailing.push(await readTag(source, range));
  if (isCopy) trailing = trailing.filter((tag) => place === 'ape' && isApeTag(tag)).slice(-1);
  if (place === 'ape' && !trailing.some(isApeTag)) trailing.unshift(nothing);

  const body = slice(source, start, ranges[0]?.start);
  return [
    ...leading.map((tag) => editId3v2(tag, edit)),
    ...(typeof place === 'string' ? [body] : await place(body, edit)),
    ...trailing.map((tag) => editTrailer(tag, edit)),
  ];
}

/** Whether `error` says that a file's content stood in the way, and not its disk. */
export function isAboutContent(error: unknown): error is CradleError {
  const codes = ['damaged', 'unsupported', 'limit', 'not-audio', 'protected'];
  return error instanceof CradleError && codes.includes(error.code);
}

/** For `catch`: a file that cannot take tags is still worth having as it is. */
export function orUntouched(source: ByteSource): (error: unknown) => Piece[] {
  return (error) => {
    if (!isAboutContent(error)) throw error;
    return [source];
  };
}

function isApeTag(tag: Uint8Array): boolean {
  return hasAscii(tag, tag.length - 32, 'APETAGEX');
}

function editTrailer(tag: Uint8Array, edit: TagEdit): Uint8Array {
  if (tag === nothing || isApeTag(tag)) return editApeTag(tag, edit);
  return tag.length === id3v1Bytes && hasAscii(tag, 0, 'TAG') ? editId3v1(tag, edit) : tag;
}

async function editAsf(source: ByteSource, edit: TagEdit): Promise<Piece[]> {
  const parts = await asfParts(source, 0);
  if (!parts) throw damagedHeaders();
  const rest = slice(source, parts.data.start);
  return [editAsfHeader(await readTag(source, parts.header), rest.size, edit), rest];
}
