import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import * as v from 'valibot';
import { CradleError, describeFault } from '../../../shared/errors.ts';
import { codePageNames, parseCodePage } from '../../../shared/formats/text/code-page-names.ts';
import { libraryEditSchema, type LibraryEdit } from '../../../shared/library-edits.ts';
import { describeExport, describeMerge, describeSave } from '../../../shared/library-words.ts';
import { groupBy } from '../../../shared/lists.ts';
import { fold, folderOf } from '../../../shared/names.ts';
import type { Limit, Rule, SmartRules } from '../../../shared/smart-playlist.ts';
import { artistsOf, genresOf, pickTags } from '../../../shared/tags.ts';
import { countOf, formatDuration } from '../../../shared/units.ts';
import { pathOf } from '../../engine/audio/location.ts';
import { readLibrary } from '../../engine/catalogue/catalogue.ts';
import { idOfFolder, nameCodePage } from '../../engine/library/code-pages.ts';
import { exportItunesXml, exportPlaylist } from '../../engine/library/export.ts';
import { isBelow, readingsOf, tracksNamed } from '../../engine/library/paths.ts';
import { loadLibrary, saveLibrary } from '../../engine/library/saved.ts';
import { editLibrary } from '../../engine/library/store.ts';
import { storeFolder } from '../../engine/library/stored.ts';
import { kindOfPlaylist } from '../../engine/service/shown-library.ts';
import type {
  CataloguePlaylist,
  CatalogueTrack,
  LibraryCatalogue,
} from '../../engine/types/catalogue.ts';
import { tracksOf } from '../../engine/types/tracks-of.ts';
import { printJson } from '../json.ts';
import { withProgress } from '../progress.ts';
import { condensed } from '../skipped.ts';
import { columns, fail, print, say } from '../terminal.ts';

interface Options {
  json?: boolean;
  dryRun?: boolean;
  with?: string[];
  at?: number;
}

interface RuleOptions extends Options {
  rule?: Rule[];
  any?: boolean;
  limit?: Omit<Limit, 'by'>;
  by: Limit['by'];
}

export async function list(folders: string[], { json }: Options): Promise<void> {
  const catalogue = await withProgress((task) => readLibrary(folders, {}, task));
  const { playlists, skipped, passedOver } = catalogue;
  const deadLines = playlists.flatMap((playlist) => playlist.skipped);
  for (const notice of [...passedOver, ...condensed(deadLines).map(describeFault)]) say(notice);
  for (const fault of condensed(skipped)) fail(fault);
  const tracks = tracksOf(catalogue);
  const byFolder = [...groupBy(tracks, ({ id }) => folderOf(id) || '/')];
  const idsOf = (members: CatalogueTrack[]): string[] => members.map(({ id }) => id);
  if (json) {
    return printJson({
      path: catalogue.folders[0]?.path,
      libraryFolders: catalogue.folders.map(({ path, away }) => ({ path, away })),
      tracks: tracks.map((track) => {
        const {
          id,
          tags,
          bytes,
          durationMs,
          category,
          addedAt,
          playCount = 0,
          lastPlayedAt,
        } = track;
        const facts = { bytes, durationMs, category, addedAt, playCount, lastPlayedAt };
        return {
          id,
          path: id,
          ...pickTags(tags),
          artists: artistsOf(tags),
          genres: genresOf(tags),
          ...facts,
          source: pathOf(track.location),
        };
      }),
      folders: byFolder.map(([name, members]) => ({ id: name, name, tracks: idsOf(members) })),
      playlists: playlists.map((playlist) => {
        const { id, name, smart, file } = playlist;
        return {
          id,
          name,
          kind: kindOfPlaylist(playlist),
          smart,
          file,
          tracks: idsOf(playlist.tracks),
        };
      }),
      notices: passedOver,
      skipped: [...skipped, ...deadLines],
    });
  }
  const section = (heading: string, members: CatalogueTrack[]): string[] => [
    '',
    heading,
    ...columns(members.map(cellsOf)),
  ];
  print([
    `Library: ${countOf(tracks.length, 'track')}, ${countOf(playlists.length, 'playlist')}`,
    ...byFolder.flatMap(([name, members]) => section(name, members)),
    ...playlists.flatMap(({ name, smart, tracks }) =>
      section(`${smart ? 'Smart playlist' : 'Playlist'}: ${name}`, tracks),
    ),
  ]);
}

function cellsOf({ id, tags, durationMs, playCount }: CatalogueTrack): string[] {
  const plays = playCount ? countOf(playCount, 'play') : '';
  return [
    `  ${id}`,
    tags.title,
    tags.artist,
    formatDuration(durationMs),
    '*'.repeat(tags.rating),
    plays,
  ];
}

export async function rate(
  folder: string,
  rating: number,
  files: string[],
  options: Options,
): Promise<void> {
  const catalogue = await read(folder, options);
  const tracks = [...new Set(idsNamed(catalogue, files))];
  const stars = rating > 0 ? countOf(rating, 'star') : 'no stars';
  await edit(
    catalogue,
    { kind: 'rate', tracks, rating },
    `${countOf(tracks.length, 'track')}: ${stars}.`,
    options,
  );
}

export async function createPlaylist(
  folder: string,
  name: string,
  files: string[],
  options: RuleOptions,
): Promise<void> {
  const catalogue = await read(folder, options);
  const [id, smart] = [randomUUID(), rulesIn(options)];
  refuseTakenName(catalogue, name, id);
  const change: LibraryEdit = smart
    ? { kind: 'save-smart-playlist', id, name, smart }
    : { kind: 'create-playlist', id, name, tracks: idsNamed(catalogue, files) };
  await edit(catalogue, change, `New playlist: “${name}”.`, options);
}

export function setRules(folder: string, name: string, options: RuleOptions): Promise<void> {
  return editPlaylist(folder, name, options, ({ id, name, smart }) => {
    if (!smart) throw new CradleError('invalid', 'This is not a smart playlist.', { path: name });
    return [
      { kind: 'save-smart-playlist', id, name, smart: rulesIn(options) ?? smart },
      'new rules',
    ];
  });
}

export function addToPlaylist(
  folder: string,
  name: string,
  files: string[],
  options: Options,
): Promise<void> {
  return editPlaylist(folder, name, options, ({ id }, catalogue) => {
    const tracks = idsNamed(catalogue, files);
    return [
      { kind: 'add-to-playlist', id, tracks, at: options.at },
      `${countOf(tracks.length, 'track')} added`,
    ];
  });
}

export function removeFromPlaylist(
  folder: string,
  name: string,
  files: string[],
  options: Options,
): Promise<void> {
  return editPlaylist(folder, name, options, (playlist, catalogue) => {
    const { named, others } = divide(playlist, catalogue, files);
    return [
      { kind: 'set-playlist-tracks', id: playlist.id, tracks: others },
      `${countOf(named.length, 'track')} taken out`,
    ];
  });
}

export function moveInPlaylist(
  folder: string,
  name: string,
  files: string[],
  options: Options,
): Promise<void> {
  return editPlaylist(folder, name, options, (playlist, catalogue) => {
    const { named, others } = divide(playlist, catalogue, files);
    const { at = others.length } = options;
    const tracks = [...others.slice(0, at), ...named, ...others.slice(at)];
    return [
      { kind: 'set-playlist-tracks', id: playlist.id, tracks },
      `${countOf(named.length, 'track')} moved`,
    ];
  });
}

export function renamePlaylist(
  folder: string,
  name: string,
  newName: string,
  options: Options,
): Promise<void> {
  return editPlaylist(folder, name, options, ({ id }, catalogue) => {
    refuseTakenName(catalogue, newName, id);
    return [{ kind: 'rename-playlist', id, name: newName }, `renamed to “${newName}”`];
  });
}

export function deletePlaylist(folder: string, name: string, options: Options): Promise<void> {
  return editPlaylist(folder, name, options, ({ id }) => [
    { kind: 'delete-playlist', id },
    'deleted',
  ]);
}

export async function exportM3u(
  folder: string,
  name: string,
  file: string,
  options: Options,
): Promise<void> {
  const catalogue = await read(folder, options);
  const target = { path: resolve(file), dryRun: options.dryRun };
  const result = await exportPlaylist(catalogue, playlistNamed(catalogue, name), target);
  report(result, describeExport(result), options);
}

export async function exportXml(folder: string, file: string, options: Options): Promise<void> {
  const result = await exportItunesXml(await read(folder, options), {
    path: resolve(file),
    dryRun: options.dryRun,
  });
  report(result, describeExport(result), options);
}

export async function save(folder: string, file: string, options: Options): Promise<void> {
  const result = await saveLibrary(await read(folder, options), {
    path: resolve(file),
    dryRun: options.dryRun,
  });
  report(result, describeSave(result), options);
}

export async function load(folder: string, file: string, options: Options): Promise<void> {
  const result = await loadLibrary(await read(folder, options), resolve(file), options);
  report(result, describeMerge(result), options);
}

export async function codePage(
  folder: string,
  name: string,
  paths: string[],
  options: Options,
): Promise<void> {
  const page = /^auto(matic)?$/i.test(name) ? undefined : parseCodePage(name);
  const catalogue = await read(folder, options);
  const files = tracksOf(catalogue).map(({ location }) => location.path);
  const holdsMusic = (path: string): boolean =>
    files.some((file) => file !== path && isBelow(file, path));
  const folders = paths.map((path) => {
    const ids = readingsOf(catalogue, path)
      .filter(holdsMusic)
      .map((real) => idOfFolder(catalogue.folders, real));
    const id = ids.find((id) => id !== undefined);
    if (id === undefined)
      throw new CradleError('not-found', 'The library has no such folder of music.', { path });
    return id;
  });
  if (!options.dryRun) await nameCodePage(catalogue, folders, page);
  const how = page
    ? `as ${codePageNames[page]}`
    : 'as in the folder above, or else in the code page that Cradle finds likeliest';
  report({ codePage: page ?? null, folders }, `Old tags are read ${how}.`, options);
}

/** Of what cannot be read, only an absent folder and Cradle's own files matter to an edit. */
async function read(folder: string, options: Options): Promise<LibraryCatalogue> {
  const catalogue = await withProgress((task) =>
    readLibrary([folder, ...(options.with ?? [])], {}, task),
  );
  for (const fault of catalogue.skipped) {
    const isAway = catalogue.folders.some(({ away }) => away === fault);
    if (isAway || isBelow(fault.path ?? '', storeFolder())) fail(fault);
  }
  return catalogue;
}

async function editPlaylist(
  folder: string,
  name: string,
  options: Options,
  editOf: (playlist: CataloguePlaylist, catalogue: LibraryCatalogue) => [LibraryEdit, what: string],
): Promise<void> {
  const catalogue = await read(folder, options);
  const playlist = playlistNamed(catalogue, name);
  const [change, what] = editOf(playlist, catalogue);
  await edit(catalogue, change, `“${playlist.name}”: ${what}.`, options);
}

async function edit(
  catalogue: LibraryCatalogue,
  change: LibraryEdit,
  line: string,
  options: Options,
): Promise<void> {
  const checked = v.safeParse(libraryEditSchema, change);
  if (!checked.success)
    throw new CradleError(
      'limit',
      'A name or rule may have 1,000 characters, and a playlist 100 rules.',
    );
  await editLibrary(catalogue, [checked.output], options);
  report({ edits: [checked.output] }, line, options);
}

function report(result: object, line: string, { json, dryRun = false }: Options): void {
  if (json) printJson({ dryRun, ...result });
  else print(dryRun ? [line, 'That was a dry run: nothing was changed.'] : [line]);
}

function rulesIn({ rule: rules, any, limit, by }: RuleOptions): SmartRules | undefined {
  if (!rules && !limit) return undefined;
  return { match: any ? 'any' : 'all', rules: rules ?? [], limit: limit && { ...limit, by } };
}

function idsNamed(catalogue: LibraryCatalogue, files: string[]): string[] {
  return tracksNamed(catalogue, files).map(({ id }) => id);
}

/** The playlist's entries that `files` name, and the rest. */
function divide(
  playlist: CataloguePlaylist,
  catalogue: LibraryCatalogue,
  files: string[],
): { named: string[]; others: string[] } {
  const ids = new Set(idsNamed(catalogue, files));
  const members = playlist.tracks.map(({ id }) => id);
  const named = members.filter((id) => ids.has(id));
  if (named.length === 0)
    throw new CradleError('not-found', `This track is not in “${playlist.name}”.`, {
      path: files[0],
    });
  return { named, others: members.filter((id) => !ids.has(id)) };
}

/** One that Cradle stores comes before a playlist file of the same name. */
function playlistNamed({ playlists }: LibraryCatalogue, name: string): CataloguePlaylist {
  const found =
    playlists.find(({ id }) => id === name) ??
    playlists.findLast((playlist) => fold(playlist.name) === fold(name.trim()));
  if (found) return found;
  throw new CradleError('not-found', 'The library has no playlist of that name.', { path: name });
}

/** On a player, two playlists of one name would be one. */
function refuseTakenName({ playlists }: LibraryCatalogue, name: string, self: string): void {
  if (playlists.some((other) => other.id !== self && fold(other.name) === fold(name.trim()))) {
    throw new CradleError('exists', 'There is a playlist of that name already.', { path: name });
  }
}
