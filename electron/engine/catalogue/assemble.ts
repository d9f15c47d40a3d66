import type { CodePage } from '../../../shared/formats/text/code-page-names.ts';
import { baseName } from '../../../shared/names.ts';
import type { Category, Tags } from '../../../shared/tags.ts';
import { pathOf } from '../audio/location.ts';
import type { Catalogue, CatalogueTrack, ReadOptions } from '../types/catalogue.ts';
import { albumsOf } from './albums/albums.ts';
import { categoryOf } from './albums/category.ts';
import { amend } from './albums/member.ts';
import { NeighbourGroups, type IdBase } from './albums/neighbours.ts';
import { judgeScores } from './albums/rating-scales.ts';
import { marksIn, namedPages, trackIn } from './code-pages.ts';
import type { Marks } from './parts/marks.ts';
import { splitTrack, type Split } from './parts/split.ts';
import { withTracks } from './playlists/parts.ts';
import type { ReadFile, Reading } from './reading.ts';
import type { ScannedTrack } from './scanned.ts';

/** Makes albums and playlists of what was read. Pure. A drop has no `folders`. */
export function assemble(
  { files, context }: Reading,
  options: ReadOptions,
  folders?: IdBase[],
): Catalogue {
  const groups = new NeighbourGroups(new Map(context.covers), folders);
  const marks = new Map([...context.sheets.inFolders, ...context.sheets.ofSingleFiles]);
  const ratings = new Map(context.playlistFiles.flatMap((file) => file.ratings));
  const playlists = context.playlistFiles.flatMap((file) => file.playlists);
  const listed = new Map<string, CatalogueTrack[]>();
  for (const { files } of playlists) for (const path of files) listed.set(path, []);
  const [skipped, doubts] = [[...context.skipped], [...(context.sheets.doubts ?? [])]];
  const scored = judgeScores(files);
  const pages = namedPages(files, options.codePages);
  for (const file of files) {
    for (const fault of file.scan.faults ?? []) skipped.push(fault);
    if (file.scan.tracks.length === 0) continue;
    const { neighbours, disc, category } = groups.factsAbout(file);
    const [name, path] = [baseName(file.id), pathOf(file.location)];
    const marked = options.markedAs?.(file.location.path);
    const categoryIn = (tags: Tags): Category => marked ?? categoryOf(tags, name, category);
    const { parts, fault, doubt } = split(
      file,
      marks.get(path),
      pages.get(file),
      categoryIn,
      options,
    );
    if (fault) skipped.push(fault);
    if (doubt) doubts.push(doubt);
    for (const part of parts) {
      const member = {
        track: trackOf(part, file, categoryIn(part.recovered ?? part.tags)),
        name,
        folderDisc: disc,
      };
      amend(member, 'rating', ratings.get(path) ?? scored.get(file) ?? part.tags.rating);
      if (scored.has(file) && !ratings.has(path)) member.track.hasJudgedRating = true;
      neighbours.members.push(member);
      listed.get(path)?.push(member.track);
    }
  }
  const notices = context.playlistFiles.flatMap((file) => file.notices ?? []);
  return {
    albums: albumsOf(
      groups.all.filter(({ isOutside, members }) => members[0] && !(folders && isOutside)),
    ),
    playlists: playlists.map((playlist) => withTracks(playlist, listed)),
    links: context.links,
    skipped,
    doubts,
    passedOver: [...context.passedOver, ...notices],
  };
}

/** The tracks of one file. `page` is the code page that the user has named for it. */
function split(
  { scan, location, stamp }: ReadFile,
  beside: Marks[] | undefined,
  page: CodePage | undefined,
  categoryIn: (tags: Tags) => Category,
  options: ReadOptions,
): Split & { parts: ScannedTrack[] } {
  const parts = page ? scan.tracks.map((track) => trackIn(page, track)) : scan.tracks;
  const [track] = parts;
  if (!track || track.part || !(beside ?? scan.marks)) return { parts };
  const staysWhole = options.keepWhole?.({ path: location.path, stamp });
  const all = [...(beside ?? []), ...(scan.marks ?? [])];
  const candidates = all
    .filter(({ starts, dataStarts }) => !staysWhole || starts.length === 1 || dataStarts?.length)
    .map((marks) => (page ? marksIn(page, marks) : marks));
  const { recovered, ...read } = track;
  const whole = { ...read, tags: recovered ?? read.tags };
  const result = splitTrack(whole, candidates, categoryIn(whole.tags));
  const [first] = result.parts ?? [];
  // Where a sheet adds no name, the file's own tags stay known as they are written.
  if (first?.tags === whole.tags) return { ...result, parts: [{ ...track, format: first.format }] };
  const hasEmphasis = all.some(({ starts }) => starts.every(({ preEmphasis }) => preEmphasis));
  if (!staysWhole || !hasEmphasis) return { parts, ...result };
  return { parts: [{ ...track, format: { ...track.format, preEmphasis: true } }], ...result };
}

function trackOf(track: ScannedTrack, file: ReadFile, category: Category): CatalogueTrack {
  return {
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
    picture: track.picture,
    lyrics: track.lyrics,
  };
}
