// Cutting the power while FAT replaces or renames a file can leave it empty. So changes to
// playlists are first written down whole, and what a cut left undone is taken from there.
import * as v from 'valibot';
import { toError, toFault } from '../../../../shared/errors.ts';
import { fold, folderOf } from '../../../../shared/names.ts';
import { cradleFolder, makeFolders, removeFiles, replaceFile } from '../../storage/durable.ts';
import { readWhole } from '../../storage/lookup.ts';
import { decodeVersioned } from '../../storage/versioned.ts';
import type { Volume } from '../../storage/volume.ts';

const journalPath = `${cradleFolder}/playlist-changes.json`;
const maxJournalBytes = 64_000_000;
const version = 1;

export function isPlaylistPath(path: string): boolean {
  return /\.m3u8?$/i.test(path);
}

const playlistPath = v.pipe(
  v.string(),
  v.check((path) => isPlaylistPath(path) && !/(^|\/)\.{0,2}\/|[\\:\0]/.test(path)),
);
export const changesSchema = v.object({
  write: v.array(v.object({ path: playlistPath, text: v.string() })),
  remove: v.array(playlistPath),
});

export type PlaylistChanges = v.InferOutput<typeof changesSchema>;

export async function changePlaylists(volume: Volume, changes: PlaylistChanges): Promise<void> {
  if (changes.write.length + changes.remove.length === 0) return;
  await replaceFile(volume, journalPath, Buffer.from(JSON.stringify({ version, ...changes })));
  await finishChanges(volume, changes);
}

export async function finishChanges(
  volume: Volume,
  { write, remove }: PlaylistChanges,
): Promise<void> {
  await makeFolders(
    volume,
    write.map(({ path }) => folderOf(path)),
  );
  // FAT keeps a name's old letter case when its file is replaced, so that file goes first.
  const written = new Set(write.map(({ path }) => fold(path)));
  const isRespelled = (path: string): boolean => written.has(fold(path));
  await removeFiles(volume, remove.filter(isRespelled));
  for (const { path, text } of write) await replaceFile(volume, path, Buffer.from(text));
  await removeFiles(
    volume,
    remove.filter((path) => !isRespelled(path)),
  );
  await removeFiles(volume, [journalPath]);
}

/** What an interrupted job left undone. A playlist that is whole stays, be it old or new. */
export async function unfinishedChanges(volume: Volume): Promise<PlaylistChanges | undefined> {
  if ((await volume.sizeOf(journalPath)) === undefined) return undefined;
  const journal = await readJournal(volume);
  // Removing a name's old spelling may remove the file under its new one.
  const removed = new Set(journal.remove.map(fold));
  const write = [];
  for (const file of journal.write) {
    if (removed.has(fold(file.path)) || !(await volume.sizeOf(file.path))) write.push(file);
  }
  return { write, remove: journal.remove };
}

async function readJournal(volume: Volume): Promise<PlaylistChanges> {
  try {
    return decodeVersioned(
      await readWhole(volume, journalPath, maxJournalBytes),
      changesSchema,
      version,
    );
  } catch (error) {
    const fault = toFault(error, journalPath);
    // A journal that is not whole was cut before any playlist was touched.
    if (fault.code === 'damaged' || fault.code === 'limit') return { write: [], remove: [] };
    throw toError(fault);
  }
}
