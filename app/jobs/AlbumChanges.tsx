import { useState, type ReactNode } from 'react';
import type { Change } from '../../shared/jobs.ts';
import { groupBy } from '../../shared/lists.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { Cover } from '../ui/Cover.tsx';
import { FoldingGroup } from '../ui/LineGroup.tsx';

/** Where the page finds the cover of a changed track. */
export type CoverFinder = (change: Change) => { source: string; id: string } | undefined;

interface Props {
  title: string;
  changes: Change[];
  findCover?: CoverFinder;
}

/** Changes of one kind, a line for each album. An album unfolds to its tracks. */
export function AlbumChanges({ title, changes, findCover }: Props): ReactNode {
  const albums = [...groupBy(changes, (change) => `${change.album}\n${artistOf(change)}`)];
  return (
    <FoldingGroup title={title} count={changes.length} aside={sizeOf(changes)} items={albums} open>
      {([key, members]) => <AlbumLine key={key} changes={members} findCover={findCover} />}
    </FoldingGroup>
  );
}

function AlbumLine({ changes, findCover }: Omit<Props, 'title'>): ReactNode {
  const [first] = changes;
  const isLost = changes.some(({ onlyCopy, toBin }) => onlyCopy && !toBin);
  const onlyCopies = changes.filter(({ onlyCopy }) => onlyCopy).length;
  // A badge on the album would not say which of its tracks it means.
  const isMixed = onlyCopies > 0 && onlyCopies < changes.length;
  const [isOpen, setOpen] = useState(isLost || isMixed);
  if (!first) return null;
  const name = first.album || 'No album';
  const cover = findCover?.(first);
  const conversions = new Set(changes.flatMap(({ conversion }) => conversion ?? []));
  const reasons = new Set(changes.map(({ reason }) => reason));
  // That a track is added because it was asked for goes without saying.
  const isTelling = first.action !== 'add' && first.action !== 'export';
  const facts = [
    artistOf(first),
    changes.length === 1 ? first.title : countOf(changes.length, 'track'),
    conversions.size > 1 ? 'converted to MP3' : [...conversions][0],
  ];
  return (
    <li className="album-line">
      <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>
          <Cover
            source={cover?.source ?? ''}
            track={cover && { id: cover.id, album: first.album }}
            name={name}
          />
          <span className="truncate" title={name}>
            {name}
            <small className="truncate">{facts.filter(Boolean).join(' · ')}</small>
            {isTelling && reasons.size === 1 && first.reason && (
              <small className="reason">{first.reason}</small>
            )}
          </span>
          {isLost && <span className="badge caution">Only copy</span>}
          {changes.some(({ toBin }) => toBin) && (
            <span className="badge caution">
              {first.action === 'remove' ? 'To the bin' : 'Old file to the bin'}
            </span>
          )}
          {first.byFill && (
            <span className="badge" title="Not ticked. It fills the room that is left.">
              Fill
            </span>
          )}
          <span className="soft">{sizeOf(changes)}</span>
        </summary>
        {isOpen && (
          <ul>
            {changes.map(({ title, bytes, reason, onlyCopy }, index) => (
              <li key={index}>
                <span className="truncate">{title}</span>
                <span className="soft">{formatBytes(bytes)}</span>
                {(!isTelling || reasons.size > 1) && <small>{reason}</small>}
                {onlyCopy && <small>Cradle knows of no other copy.</small>}
              </li>
            ))}
          </ul>
        )}
      </details>
    </li>
  );
}

function artistOf({ album, albumArtist, artist }: Change): string {
  return album ? albumArtist || artist : '';
}

function sizeOf(changes: Change[]): string {
  return formatBytes(changes.reduce((sum, { bytes }) => sum + bytes, 0));
}
