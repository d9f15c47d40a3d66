import { baseName } from '../../../shared/names.ts';
import type { Category, Tags } from '../../../shared/tags.ts';
import { pathOf } from '../audio/location.ts';
import type { Catalogue, CatalogueTrack, ReadOptions } from '../types/catalogue.ts';
import { albumsOf } from './albums/albums.ts';
import { categoryOf } from './albums/category.ts';
import { amend } from './albums/member.ts';
import { NeighbourGroups, type IdBase } from './albums/neighbours.ts';
import { judgeScores } from './albums/rating-scales.ts';
import type { Marks } from './parts/marks.ts';
import { splitTrack, type Split } from './parts/split.ts';
import type { ReadFile, Reading } from './reading.ts';
import type { ScannedTrack } from './scanned.ts';

/** Makes albums and playlists of what was read. Pure. `library` is absent for a drop. */
export function assemble(
  { files, context }: Reading,
  options: ReadOptions,
  library?: string | IdBase[],
): Catalogue {
  const folders = typeof library === 'string' ? [{ root: library, idPrefix: '' }] : library;
  const groups = new NeighbourGroups(new Map(context.covers), folders);
  const marks = new Map([...context.sheets.inFolders, ...context.sheets.ofSingleFiles]);
  const ratings = new Map(context.playlistFiles.flatMap((file) => file.ratings));
  const playlists = context.playlistFiles.flatMap((file) => file.playlists);
  const listed = new Map<string, CatalogueTrack[]>();
  for (const { files } of playlists) for (const path of files) listed.set(path, []);
  const skipped = [...context.skipped];
  const scored = judgeScores(files);
  for (const file of files) {
    for (const fault of file.scan.faults ?? []) skipped.push(fault);
    if (file.scan.tracks.length === 0) continue;
    const { neighbours, disc, category } = groups.factsAbout(file);
    const [name, path] = [baseName(file.id), pathOf(file.location)];
    const marked = options.markedAs?.(file.location.path);
    const categoryIn = (tags: Tags): Category => marked ?? categoryOf(tags, name, category);
    const { parts = file.scan.tracks, fault } = split(file, marks.get(path), categoryIn, options);
    if (fault) skipped.push(fault);
    for (const part of parts) {
      const member = {
        track: trackOf(part, file, categoryIn(part.recovered ?? part.tags)),
        name,
        folderDisc: disc,
      };
      amend(member, 'rating', ratings.get(path) ?? scored.get(file) ?? part.tags.rating);
      neighbours.members.push(member);
      listed.get(path)?.push(member.track);
    }
  }
  return {
    albums: albumsOf(groups.all.filter(({ isOutside }) => !folders || !isOutside)),
    playlists: playlists.map(({ files, ...playlist }) => ({
      ...playlist,
      tracks: files.flatMap((path) => listed.get(path) ?? []),
    })),
    links: context.links,
    skipped,
    passedOver: context.passedOver,
  };
}

function split(
  { scan, location, stamp }: ReadFile,
  beside: Marks[] | undefined,
  categoryIn: (tags: Tags) => Category,
  options: ReadOptions,
): Split {
  const [track] = scan.tracks;
  if (!track || track.part || !(beside ?? scan.marks)) return {};
  if (options.keepWhole?.({ path: location.path, stamp })) return {};
  const { recovered, ...read } = track;
  const whole = { ...read, tags: recovered ?? read.tags };
  return splitTrack(whole, [...(beside ?? []), ...(scan.marks ?? [])], categoryIn(whole.tags));
}

function trackOf(track: ScannedTrack, file: ReadFile, category: Category): CatalogueTrack {
  const { picture, lyrics } = track;
  const extras = { picture, lyrics };
  return {
    ...extras,
    id: track.part ? `${file.id}#${track.part}` : file.id,
    location: track.location,
    part: track.part,
    stamp: file.stamp,
    identity: track.identity,
    tags: track.recovered ? { ...track.recovered } : track.tags,
    fileTags: track.tags,
    untitled: track.untitled,
    addedAt: file.addedAt ?? file.modifiedAt,
    category,
    format: track.format,
    needsConversion: track.needsConversion,
    durationMs: track.durationMs,
    bytes: track.bytes,
  };
}
