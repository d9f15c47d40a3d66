import { CradleError } from '../../../../shared/errors.ts';
import type { Finding } from '../../../../shared/jobs.ts';
import type { PlayerContents, Track } from '../../../../shared/model.ts';
import { folderOf, within } from '../../../../shared/names.ts';
import { countOf, formatBytes } from '../../../../shared/units.ts';
import { makeFolders, removeFiles, replaceFile, setAside } from '../../storage/durable.ts';
import type { Volume } from '../../storage/volume.ts';
import type { Diagnosis, OpenContext } from '../player.ts';
import { readAudioFields } from './audio.ts';
import { readArtwork } from './covers.ts';
import { Files, paths, replaceKeeping } from './device.ts';
import { isFeedbackFile } from './feedback.ts';
import { readLooseTracks, unlistedFiles } from './loose-files.ts';
import { saveOriginal, type Original } from './originals.ts';
import type { Reading } from './read.ts';

/** Only reads. Its repair writes nothing either, but for deleting empty files: the commit does. */
export async function diagnose(reading: Reading, context: OpenContext): Promise<Diagnosis> {
  const { volume, storedTracks } = context;
  const { contents, found, access, device, damage } = reading;
  const findings: Finding[] = [];
  if (found.loss && (found.file ?? damage)) {
    const { path, loss } = found;
    const repair = 'Put back Cradle’s last copy of it.';
    findings.push({ kind: 'damaged-index', path, message: loss.fault.message, repair });
  }
  if (access.isUnproven) {
    const message =
      'It is not signed for this iPod. If the iPod shows its music, do not repair it.';
    const repair = `Sign it for the GUID ${access.guid}.`;
    findings.push({ kind: 'wrong-key', path: found.path, message, repair });
  }
  const files = new Files(volume);
  if (device.model.covers && !(await readArtwork(files))) {
    const message = 'Cradle does not understand this list of covers, so new tracks get none.';
    findings.push({ kind: 'damaged-index', path: await files.place(paths.artwork), message });
  }
  for (const { path, title, bytes, fileMissing } of contents.tracks) {
    const lost = (storedTracks.lastAt(path)?.bytes ?? 0) - bytes;
    if (fileMissing) {
      const message = `The file of “${title}” is missing or empty.`;
      findings.push({ kind: 'entry-without-file', path, message, repair: 'Drop the entry.' });
    } else if (lost > 0) {
      const message = `It has shrunk by ${formatBytes(lost)} and may be cut short. Add it again to get all of it.`;
      findings.push({ kind: 'cut-track', path, message, repair: 'Keep what is left.' });
    }
  }

  const unlisted = await unlistedFiles(files, contents.tracks);
  const ids = new Set(contents.tracks.map(({ id }) => id));
  const recovered: Track[] = [];
  for (const track of await readLooseTracks(unlisted, ids, context)) {
    const { path, title } = track;
    const plays = (await readAudioFields(volume, path, device.model)) !== undefined;
    const message = `The iPod does not list “${title}”${plays ? '' : ', and Cradle cannot add it'}.`;
    findings.push({
      kind: 'file-without-entry',
      path,
      message,
      repair: plays ? 'List it.' : undefined,
    });
    if (plays) recovered.push(track);
  }
  const empty: string[] = [];
  for (const path of unlisted) if ((await volume.sizeOf(path)) === 0) empty.push(path);
  for (const path of empty) {
    findings.push({ kind: 'cut-track', path, message: 'The file is empty.', repair: 'Delete it.' });
  }

  const canRepair = found.file && !access.readOnly;
  return {
    findings: canRepair ? findings : findings.map(({ repair: _none, ...finding }) => finding),
    async repair() {
      const missing = contents.tracks.filter(({ fileMissing }) => fileMissing);
      for (const { path } of missing) if ((await volume.sizeOf(path)) === 0) empty.push(path);
      await removeFiles(volume, empty);
      return withTracks(contents, [...contents.tracks.filter((t) => !t.fileMissing), ...recovered]);
    },
  };
}

function withTracks({ playlists }: PlayerContents, tracks: Track[]): PlayerContents {
  const ids = new Set(tracks.map(({ id }) => id));
  return {
    tracks,
    folders: [],
    playlists: playlists.map((list) => ({
      ...list,
      tracks: list.tracks.filter((id) => ids.has(id)),
    })),
  };
}

export function findingOfPutBack({ found }: Reading, { savedAt, tracks }: Original): Finding {
  return {
    kind: 'damaged-index',
    path: found.path,
    message: `Cradle saved this database on ${savedAt.slice(0, 10)}, when it listed ${countOf(tracks, 'track')}.`,
    repair:
      'Put it back, with the stars and plays of that day. The present one is saved first. No audio is deleted: the iPod stops ' +
      'listing newer tracks, until a repair lists them again.',
  };
}

/** The plays that wait on the iPod name tracks by their places in the present database, and go with it. */
export async function putBack(volume: Volume, reading: Reading, original: Original): Promise<void> {
  const { path, file, loss } = reading.found;
  if (loss?.fault.code === 'limit') throw new CradleError('limit', loss.fault.message, { path });
  if (loss?.bytes) await setAside(volume, path, loss.bytes);
  if (file && !loss) await saveOriginal(volume, file);
  const waiting = (await new Files(volume).inside(paths.itunes, 'file')).filter(isFeedbackFile);
  await removeFiles(volume, [...waiting, ...(reading.listing?.feedback.notes ?? [])]);
  await makeFolders(volume, folderOf(path));
  const previous = { path: paths.previousDatabase, bytes: file?.bytes };
  await replaceKeeping(volume, { path, bytes: original.database }, previous);
  for (const [name, bytes] of original.feedback) {
    await replaceFile(volume, within(folderOf(path), name), bytes);
  }
}
