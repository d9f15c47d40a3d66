// The library's ratings, plays and playlists: laid over a catalogue, and changed.
import { dirname, join } from 'node:path';
import { toFault, type Fault } from '../../../shared/errors.ts';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import { Editor, type PlayerReport } from './editor.ts';
import { latestName, load, storeFolder, update } from './generations.ts';
import { overlay } from './overlay.ts';
import { ratingsFile, type Stored } from './stored.ts';

export type { PlayerReport };

/**
 * `catalogue` with what is stored now. A store that cannot be read is in its `skipped`, so that a
 * sync does not take the missing playlists for deleted ones.
 */
export async function withStored(catalogue: LibraryCatalogue): Promise<LibraryCatalogue> {
  const { stored, faults } = await loadStored();
  return withOverlay(catalogue, stored, faults);
}

/** What `catalogue` will be once `saveFromPlayer` has stored `report`. Nothing is written. */
export async function withReport(
  catalogue: LibraryCatalogue,
  report: PlayerReport,
): Promise<LibraryCatalogue> {
  if (report.tracks.length === 0) return catalogue;
  const { stored, faults } = await loadStored();
  const editor = new Editor(structuredClone(stored), catalogue);
  editor.applyReport(report);
  return withOverlay(catalogue, editor.stored, faults);
}

export async function saveFromPlayer(
  catalogue: LibraryCatalogue,
  report: PlayerReport,
): Promise<void> {
  if (report.tracks.length > 0) await change(catalogue, (editor) => editor.applyReport(report));
}

/** Stores all of `edits` or none, and gives the catalogue as it then is. No file is looked at. */
export async function editLibrary(
  catalogue: LibraryCatalogue,
  edits: LibraryEdit[],
): Promise<LibraryCatalogue> {
  const stored = await change(catalogue, (editor) => edits.forEach((edit) => editor.apply(edit)));
  return withOverlay(catalogue, stored, []);
}

/** Differs whenever any Cradle on this computer has changed the store. */
export function storeRevision(): Promise<string | undefined> {
  // `withStored` reports a store that cannot be read.
  return latestName(ratingsFile).catch(() => undefined);
}

function change(catalogue: LibraryCatalogue, work: (editor: Editor) => void): Promise<Stored> {
  return update(ratingsFile, (stored) => {
    work(new Editor(stored, catalogue));
    return stored;
  });
}

async function loadStored(): Promise<{ stored: Stored; faults: Fault[] }> {
  try {
    const { value, damaged } = await load(ratingsFile);
    const faults = damaged.map((name): Fault => ({
      ...lostChanges,
      path: join(storeFolder(), name),
    }));
    return { stored: value, faults };
  } catch (error) {
    return { stored: ratingsFile.empty, faults: [toFault(error, storeFolder())] };
  }
}

const lostChanges: Fault = {
  code: 'damaged',
  message: 'This file of ratings and playlists is damaged, so its last changes are missing.',
  remedy: 'Check your playlists, then delete it.',
};

function withOverlay(
  catalogue: LibraryCatalogue,
  stored: Stored,
  faults: Fault[],
): LibraryCatalogue {
  const folder = storeFolder();
  const ofFiles = catalogue.skipped.filter(
    ({ path = '' }) => ![path, dirname(path)].includes(folder),
  );
  return { ...overlay(catalogue, stored, Date.now()), skipped: [...ofFiles, ...faults] };
}
