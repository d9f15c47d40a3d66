import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CradleError } from '../../../../shared/errors.ts';
import type { AudioFormat } from '../../../../shared/model.ts';
import { baseName } from '../../../../shared/names.ts';
import { examineAudio } from '../../music/examine.ts';
import type { Examined } from '../../music/examine.ts';
import { chunksOf, openFile, streamOf, withSource } from '../../storage/sources.ts';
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
  const folder = await mkdtemp(join(tmpdir(), 'cradle-tag-'));
  const copy = join(folder, 'track');
  const examine = (): Promise<Examined> =>
    withSource(openFile(copy), (file) => examineAudio(file, baseName(path)));
  try {
    await writeFile(copy, chunksOf(source));
    try {
      const before = await examine();
      await edit(copy, before.format, changes);
      if (!sameAudio(before, await examine())) throw new Error('its audio would change');
    } catch (error) {
      const cause = (error as Error).message.replace(/\.$/, '');
      throw new CradleError('unsupported', `Its tags cannot be edited (${cause}).`, { path });
    }
    yield* streamOf(() => openFile(copy));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function edit(path: string, format: AudioFormat, changes: TagChanges): Promise<void> {
  const { File, Id3v2Settings, MpegAudioFileSettings, ReadStyle, TagTypes } =
    await import('node-taglib-sharp');
  MpegAudioFileSettings.defaultTagTypes = TagTypes.Id3v2;
  Id3v2Settings.useNumericGenres = false;
  // TagLib looks for MPEG frames only right behind the tag, and has no need of them here.
  const style = format.container === 'mpeg' ? ReadStyle.None : ReadStyle.Average;
  const file = File.createFromPath(path, `taglib/${taglibTypes[format.container]}`, style);
  try {
    const { title, artist, album } = changes;
    if (title !== undefined) file.tag.title = title;
    if (artist !== undefined) file.tag.performers = artist ? [artist] : [];
    if (album !== undefined) file.tag.album = album;
    file.save();
  } finally {
    file.dispose();
  }
}

/** Only MPEG frames have a fingerprint that leaves the tags out. */
function sameAudio(before: Examined, after: Examined): boolean {
  if (before.format.container === 'mpeg') return before.fingerprint === after.fingerprint;
  return before.format.codec === after.format.codec && before.durationMs === after.durationMs;
}
