import { CradleError } from '../../../../shared/errors.ts';
import type { TagEdit } from '../../../../shared/formats/tags/edit.ts';
import { entriesOf, valuesOf } from '../../../../shared/formats/tags/properties.ts';
import { textOf } from '../../../../shared/formats/tags/text.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { describeAudio } from '../../audio/describe.ts';
import { identityOf } from '../../audio/identity.ts';
import { joined, type Piece } from '../../audio/tags/pieces.ts';
import { recoverText } from '../../audio/tags/recover.ts';
import { withTags } from '../../audio/tags/write.ts';
import type { ByteSource } from '../../storage/volume.ts';

/** Not the genre, where a reader takes a number for one of a list. */
const shown = ['title', 'artist', 'album', 'albumArtist', 'date', 'track', 'disc'];

/**
 * A file on a player with `changes`, and all its other tags and covers. It may be the only copy,
 * so the result is read back first. Throws if it does not hold the same sound and the new tags.
 */
export async function retagged(
  source: ByteSource,
  changes: Partial<Tags>,
  unicode?: TagEdit['unicode'],
): Promise<Piece[]> {
  const before = await describeAudio(source, '');
  const [recovered = before.tags] = recoverText([before.tags]);
  const tags = { ...recovered, ...changes };
  const stored = valuesOf(before.tags);
  const asked = valuesOf({ ...before.tags, ...changes });
  const wrong = entriesOf(tags).filter(([property]) => asked[property] !== stored[property]);
  if (wrong.length === 0 && unicode !== 'all') return [source];
  const pieces = await withTags(source, before.layout, {
    tags,
    only: wrong.map(([property]) => property),
    unicode,
  });

  const result = joined(pieces);
  const after = await describeAudio(result, '');
  const [was, is] = [
    await identityOf(source, before.layout),
    await identityOf(result, after.layout),
  ];
  if (was.identity !== is.identity) throw new CradleError('damaged', 'Its sound would change.');
  const read = valuesOf(after.tags);
  const stuck = wrong.find(
    ([property, text]) => shown.includes(property) && !readsAs(text, read[property]),
  );
  if (stuck) throw new CradleError('damaged', 'The new tags do not read back.');
  return pieces;
}

/** Reading tidies and shortens text, and fills a cleared field from others, so only the start counts. */
function readsAs(written: string, read: string): boolean {
  const [start = ''] = /^[\p{L}\p{N} ]{0,100}/u.exec(textOf(written)) ?? [];
  return read.startsWith(start.trim());
}
