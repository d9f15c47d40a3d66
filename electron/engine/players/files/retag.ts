import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CradleError, toFault } from '../../../../shared/errors.ts';
import { encodeId3v2, id3v2HeaderBytes, id3v2Length } from '../../../../shared/formats/mpeg/id3.ts';
import type { AudioFormat, Tags } from '../../../../shared/model.ts';
import { baseName } from '../../../../shared/names.ts';
import { examineAudio } from '../../music/examine.ts';
import type { Examined } from '../../music/examine.ts';
import { chunksOf, openFile, readAt, streamOf, withSource } from '../../storage/sources.ts';
import type { ByteSource } from '../../storage/volume.ts';
import type { TagChanges } from './rewrite.ts';

const taglibTypes: Record<AudioFormat['container'], string> = {
  mpeg: 'mp3',
  flac: 'flac',
  ogg: 'ogg',
  mp4: 'm4a',
  adts: 'aac',
  wav: 'wav',
  aiff: 'aiff',
  asf: 'wma',
};

/** `source` with `changes` and all its other tags. TagLib edits in place, so it gets a copy. */
export async function* retagged(
  source: ByteSource,
  path: string,
  changes: TagChanges,
): AsyncGenerator<Uint8Array> {
  const name = baseName(path);
  const before = await examineAudio(source, name);
  const folder = await mkdtemp(join(tmpdir(), 'cradle-tag-'));
  const copy = join(folder, 'track');
  try {
    await writeFile(copy, withLeadingTag(source, before));
    try {
      await edit(copy, before.format, changes);
      check(before, await withSource(openFile(copy), (file) => examineAudio(file, name)), changes);
    } catch (error) {
      const message = `Its tags cannot be edited, so it stays as it is. ${toFault(error).message}`;
      throw new CradleError('unsupported', message, { path });
    }
    yield* streamOf(() => openFile(copy));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Players read the tag in front of an MP3, and only that one holds every script. */
async function* withLeadingTag(source: ByteSource, file: Examined): AsyncGenerator<Uint8Array> {
  const head = await readAt(source, 0, id3v2HeaderBytes);
  if (file.format.container === 'mpeg' && !id3v2Length(head)) {
    yield encodeId3v2({ ...file.tags, ...(file.untitled && { title: '' }) }, { padding: 1 });
  }
  yield* chunksOf(source);
}

async function edit(path: string, format: AudioFormat, changes: TagChanges): Promise<void> {
  const taglib = await import('node-taglib-sharp');
  const { File, ReadStyle, TagTypes } = taglib;
  taglib.MpegAudioFileSettings.defaultTagTypes = TagTypes.None;
  taglib.Id3v2Settings.useNumericGenres = false;
  // TagLib looks for MPEG frames only right behind the tag, and has no need of them here.
  const style = format.container === 'mpeg' ? ReadStyle.None : ReadStyle.Average;
  const file = File.createFromPath(path, `taglib/${taglibTypes[format.container]}`, style);
  try {
    const { title, artist, album } = changes;
    if (title !== undefined) file.tag.title = title;
    if (artist !== undefined) file.tag.performers = artist ? [artist] : [];
    if (album !== undefined) file.tag.album = album;
    // It would drop a year that stands in an ID3v2.4 tag in the frame of version 2.3.
    const id3 = file.getTag(TagTypes.Id3v2, false);
    const { TDRC } = taglib.Id3v2FrameIdentifiers;
    if (id3 instanceof taglib.Id3v2Tag && id3.version === 4 && id3.year) {
      if (!id3.getTextAsString(TDRC)) id3.setTextFrame(TDRC, String(id3.year));
    }
    file.save();
  } finally {
    file.dispose();
  }
}

/** The file may be the only copy, so the result is read back before it replaces anything. */
function check(before: Examined, after: Examined, changes: TagChanges): void {
  // Only MPEG frames have a fingerprint that leaves the tags out.
  const sameAudio =
    before.format.container === 'mpeg'
      ? before.fingerprint === after.fingerprint
      : before.format.codec === after.format.codec && before.durationMs === after.durationMs;
  if (!sameAudio) throw new Error('Its audio would change.');
  const fields = Object.entries(changes) as [keyof Tags, string][];
  const stuck = fields.find(([field, text]) => after.tags[field] !== text.normalize());
  if (stuck) throw new Error(`The new ${stuck[0]} does not read back.`);
}
