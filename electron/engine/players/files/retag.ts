import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CradleError, toFault } from '../../../../shared/errors.ts';
import type { AudioFormat } from '../../../../shared/audio-format.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { baseName } from '../../../../shared/names.ts';
import { examineAudio } from '../../audio/examine.ts';
import { openFile, streamOf, withSource } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { fingerprintOf } from '../../audio/identity.ts';
import { sniff } from '../../audio/sniff.ts';
import { preparedForTagLib } from './prepare.ts';
import type { TagChanges } from './rewrite.ts';

const taglibTypes: Partial<Record<string, string>> = { mpeg: 'mp3', asf: 'wma' };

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
    const audio = await fingerprintOf(source, await sniff(source));
    await writeFile(
      copy,
      preparedForTagLib(source, before, Object.values(changes).join('').length),
    );
    try {
      await edit(copy, before.format, changes);
      await withSource(openFile(copy), (result) => check(result, name, audio, changes));
    } catch (error) {
      const message = `Its tags cannot be edited, so it stays as it is. ${toFault(error).message}`;
      throw new CradleError('unsupported', message, { path });
    }
    yield* streamOf(() => openFile(copy));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function edit(path: string, format: AudioFormat, changes: TagChanges): Promise<void> {
  const taglib = await import('node-taglib-sharp');
  const { File, ReadStyle, TagTypes } = taglib;
  taglib.MpegAudioFileSettings.defaultTagTypes = TagTypes.None;
  taglib.Id3v2Settings.useNumericGenres = false;
  // TagLib looks for MPEG frames only right behind the tag, and has no need of them here.
  const style = format.container === 'mpeg' ? ReadStyle.None : ReadStyle.Average;
  const file = File.createFromPath(
    path,
    `taglib/${taglibTypes[format.container] ?? format.container}`,
    style,
  );
  try {
    const { title, artist, album } = changes;
    if (title !== undefined) file.tag.title = title;
    if (artist !== undefined) file.tag.performers = artist ? [artist] : [];
    if (album !== undefined) file.tag.album = album;
    // It would drop a year that stands in the frame of another ID3v2 version.
    const id3 = file.getTag(TagTypes.Id3v2, false);
    if (id3 instanceof taglib.Id3v2Tag && id3.year) {
      const frame = taglib.Id3v2FrameIdentifiers[id3.version === 4 ? 'TDRC' : 'TYER'];
      if (frame && !id3.getTextAsString(frame)) id3.setTextFrame(frame, String(id3.year));
    }
    file.save();
  } finally {
    file.dispose();
  }
}

/** The file may be the only copy, so the result is read back before it replaces anything. */
async function check(
  result: ByteSource,
  name: string,
  audio: string,
  changes: TagChanges,
): Promise<void> {
  const after = await examineAudio(result, name);
  if ((await fingerprintOf(result, await sniff(result))) !== audio)
    throw new Error('Its audio would change.');
  const fields = Object.entries(changes) as [keyof Tags, string][];
  const stuck = fields.find(
    ([field, text]) => String(after.tags[field]).normalize() !== text.normalize(),
  );
  if (stuck) throw new Error(`The new ${stuck[0]} does not read back.`);
}
