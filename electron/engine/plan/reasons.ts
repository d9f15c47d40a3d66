// Why a plan writes a track, in words.

import type { Track } from '../../../shared/model.ts';
import { tagFields, withoutSoundCheck, type Tags } from '../../../shared/tags.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Match } from '../types/match.ts';
import type { WantedAlbum } from '../types/wanted.ts';

const fieldNames: Partial<Record<keyof Tags, string>> = {
  title: 'title',
  artist: 'artist',
  album: 'album',
  albumArtist: 'album artist',
  genre: 'genre',
  year: 'year',
  trackNumber: 'track number',
  discNumber: 'disc number',
  composer: 'composer',
  date: 'date',
};

export function reasonToAdd({ isFill }: WantedAlbum, isSync: boolean): string {
  if (isFill) return 'Its album fills the room that is left.';
  return isSync ? 'It is chosen, and not on the player yet.' : 'It is not on the player yet.';
}

export function reasonToUpdate({ track, change, reason }: Match, source: CatalogueTrack): string {
  const changes = tagChanges(track, source.tags);
  if (change === 'audio') return [reason, changes].filter(Boolean).join(' ');
  return changes || 'Its tags in the library have changed.';
}

/** Why the file of a track that the user has edited is written again. */
export function reasonToRewrite(from: Track, to: Track): string {
  const move = from.path === to.path ? '' : `Its file moves to ${to.path}.`;
  return [tagChanges(from, to), move].filter(Boolean).join(' ') || 'Its file is mended.';
}

/** A sentence for each tag that differs, or empty. */
function tagChanges(before: Tags, after: Tags): string {
  const [old, next] = [withoutSoundCheck(before), withoutSoundCheck(after)];
  const changed = tagFields.filter(
    (field) => field !== 'rating' && (old[field] || '') !== (next[field] || ''),
  );
  const named = changed.flatMap((field) => {
    const name = fieldNames[field];
    if (!name) return [];
    if (!next[field]) return `Its ${name} “${old[field]}” is taken away.`;
    return `Its ${name} changes ${old[field] ? `from “${old[field]}” ` : ''}to “${next[field]}”.`;
  });
  if (named.length > 0 || changed.length === 0) return named.join(' ');
  return 'Its comment, sort names or loudness tags change.';
}
