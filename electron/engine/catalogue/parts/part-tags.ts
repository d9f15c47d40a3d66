import { fileNameOf } from '../../../../shared/names.ts';
import { overruled, withoutSoundCheck, type Tags } from '../../../../shared/tags.ts';
import type { ScannedTrack } from '../scanned.ts';
import type { Marks } from './marks.ts';

const sortFields = [
  ['artist', 'artistSort'],
  ['album', 'albumSort'],
  ['albumArtist', 'albumArtistSort'],
] as const;

/** What a mark says of a part, completed by the tags of the whole file. `place` counts from 1. */
export function tagsOfPart(
  { tags: whole, untitled, location }: ScannedTrack,
  marked: Partial<Tags>,
  kind: Marks['kind'],
  place: number,
): Tags {
  const { titleSort, side, trackGain, trackPeak, ...shared } = withoutSoundCheck(whole);
  const trackNumber = marked.trackNumber || place;
  const tags = overruled(shared, {
    title: `${kind === 'cue' ? 'Track' : 'Chapter'} ${trackNumber}`,
    // An image's file name is often "CDImage", so there its folder makes a better name.
    album: whole.album || (untitled && kind === 'cue' ? '' : whole.title),
    albumArtist: whole.albumArtist || whole.artist,
    discNumber: whole.discNumber || discIn(fileNameOf(location.entry ?? location.path)),
    // What was measured over the whole file holds for the album.
    ...(trackGain !== undefined && { albumGain: whole.albumGain ?? trackGain }),
    ...(trackPeak !== undefined && { albumPeak: whole.albumPeak ?? trackPeak }),
    ...marked,
    trackNumber,
  });
  for (const [name, sortName] of sortFields) {
    if (tags[name] !== whole[name] && tags[sortName]) tags[sortName] = undefined;
  }
  return tags;
}

/**
 * The names of a file that is one track of a sheet. The sheet gives only what the file does not,
 * and nothing to a file that has its title, artist and album.
 */
export function completedBy(
  { tags: own, untitled }: ScannedTrack,
  marked: Partial<Tags>,
): Pick<ScannedTrack, 'tags' | 'untitled'> {
  if (!untitled && own.artist && own.album) return { tags: own, untitled };
  // An album that the file names itself is not to get another owner.
  const isMissing = (field: keyof Tags): boolean =>
    field === 'title' ? untitled : !own[field] && (field !== 'albumArtist' || !own.album);
  const missing = Object.entries(marked).filter(([field]) => isMissing(field as keyof Tags));
  if (missing.length === 0) return { tags: own, untitled };
  return { tags: { ...own, ...Object.fromEntries(missing) }, untitled: untitled && !marked.title };
}

function discIn(fileName: string): number {
  return Number(/(?<![a-z])(?:cd|dis[ck])[ ._-]*(\d{1,2})(?!\d)/i.exec(fileName)?.[1] ?? 0);
}
