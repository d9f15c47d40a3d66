// The library's ratings, plays and playlists: laid over a catalogue, and changed.
import { join } from 'node:path';
import { type Fault } from '../../../shared/errors.ts';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import { TrackIndex } from '../match/references.ts';
import { loadHomeFile, revisionOf, updateHomeFile, type Loaded } from '../storage/home-file.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import { Editor, type PlayerReport } from './editor.ts';
import { followMoves } from './moved.ts';
import { overlay } from './overlay.ts';
import { ratingsFile, storeFolder, type Stored } from './stored.ts';

export type { PlayerReport };

/**
 * `catalogue` with what is stored now. A store that cannot be read is in its `skipped`, so that a
 * sync does not take the missing playlists for deleted ones.
 */
export async function withStored(catalogue: LibraryCatalogue): Promise<LibraryCatalogue> {
  const { value: stored, faults } = await loadHomeFile(ratingsFile);
  return withOverlay(catalogue, stored, faults);
}

/** The same for a catalogue that has just been read whole, which shows where tracks have moved. */
export async function withStoredAfterReading(
  catalogue: LibraryCatalogue,
): Promise<LibraryCatalogue> {
  const { value: stored, faults } = await loadHomeFile(ratingsFile);
  const index = new TrackIndex(catalogue);
  if (faults.length === 0 && followMoves(stored, index)) {
    const saving = updateHomeFile(ratingsFile, (latest) => (followMoves(latest, index), latest));
    // The next reading tries again.
    await saving.catch(() => undefined);
  }
  return withOverlay(catalogue, stored, faults, index);
}

/** What `catalogue` will be once `saveFromPlayer` has stored `report`. Nothing is written. */
export async function withReport(
  catalogue: LibraryCatalogue,
  report: PlayerReport,
): Promise<LibraryCatalogue> {
  const { value, faults } = await change(catalogue, (editor) => editor.applyReport(report), true);
  return withOverlay(catalogue, value, faults);
}

/** `identity` is for a player that had none when the report was made. Throws if the home fails. */
export async function saveFromPlayer(
  catalogue: LibraryCatalogue,
  report: PlayerReport,
  identity = report.player,
): Promise<void> {
  if (report.tracks.length === 0) return;
  await change(catalogue, (editor) => editor.applyReport({ ...report, player: identity }));
}

/** Stores all of `edits` or none, and gives the catalogue as it then is. No file is looked at. */
export async function editLibrary(
  catalogue: LibraryCatalogue,
  edits: LibraryEdit[],
  { dryRun = false } = {},
): Promise<LibraryCatalogue> {
  const { value: stored, faults } = await change(
    catalogue,
    (editor) => edits.forEach((edit) => editor.apply(edit)),
    dryRun,
  );
  return withOverlay(catalogue, stored, faults);
}

/** Differs whenever any Cradle on this computer has changed the store. */
export function storeRevision(): string {
  return revisionOf(ratingsFile);
}

async function change(
  catalogue: LibraryCatalogue,
  work: (editor: Editor) => void,
  dryRun = false,
): Promise<Loaded<Stored>> {
  function changed(stored: Stored): Stored {
    work(new Editor(stored, catalogue));
    return stored;
  }
  if (!dryRun) return updateHomeFile(ratingsFile, changed);
  const { value, faults } = await loadHomeFile(ratingsFile);
  return { value: changed(value), faults };
}

function withOverlay(
  catalogue: LibraryCatalogue,
  stored: Stored,
  faults: Fault[],
  index?: TrackIndex,
): LibraryCatalogue {
  const others = catalogue.skipped.filter(
    ({ path = '' }) => !path.startsWith(join(storeFolder(), 'ratings')),
  );
  return { ...overlay(catalogue, stored, Date.now(), index), skipped: [...others, ...faults] };
}
