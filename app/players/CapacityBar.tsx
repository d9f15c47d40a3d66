import type { ReactNode } from 'react';
import { bytesOf } from '../../shared/lists.ts';
import type { PlayerView } from '../../shared/model.ts';
import { formatBytes } from '../../shared/units.ts';
import './capacity.css';

export interface Share {
  name: string;
  bytes: number;
  hint?: string;
}

interface Props {
  view: PlayerView;
  /** The music, in the parts that matter here. The first is named even when it is empty. */
  shares: Share[];
  children?: ReactNode;
}

const trashHint = 'Empty the Trash while the player is plugged in to get most of it back.';

/** `adding` is what a job adds, or below zero what it frees. */
export function musicShares({ contents }: PlayerView, adding = 0): Share[] {
  return [
    { name: 'Music', bytes: Math.max(0, bytesOf(contents.tracks) + Math.min(0, adding)) },
    { name: 'Adding', bytes: Math.max(0, adding) },
  ];
}

export function CapacityBar({ view, shares: music, children }: Props): ReactNode {
  const { contents, totalBytes, freeBytes, hiddenBytes } = view;
  const notMusic = Math.max(0, totalBytes - freeBytes - bytesOf(contents.tracks));
  const hidden = Math.min(hiddenBytes, notMusic);
  const shares: Share[] = [
    ...music,
    { name: 'Trash and system', bytes: hidden, hint: trashHint },
    { name: 'Other', bytes: notMusic - hidden },
  ].filter(({ bytes }, index) => index === 0 || bytes > 0);
  const used = shares.reduce((sum, { bytes }) => sum + bytes, 0);
  const isOver = used > totalBytes;
  const widthOf = (bytes: number): string => `${(100 * bytes) / Math.max(used, totalBytes)}%`;
  return (
    <div className="capacity" role="group" aria-label="Capacity">
      <div className="capacity-bar">
        {shares.map(
          ({ name, bytes }) =>
            bytes > 0 && <span key={name} data-share={name} style={{ width: widthOf(bytes) }} />,
        )}
        {isOver && <span className="capacity-over" style={{ width: widthOf(used - totalBytes) }} />}
      </div>
      <div className="capacity-legend">
        {shares.map(({ name, bytes, hint }) => (
          <span key={name} title={hint}>
            <i data-share={name} /> {name} {formatBytes(bytes)}
          </span>
        ))}
        {children}
        <span className="capacity-free">
          <strong className={isOver ? 'bad' : undefined}>{roomOf(totalBytes - used)}</strong>{' '}
          {isOver ? 'for' : used === totalBytes ? 'at' : 'of'} {formatBytes(totalBytes)}
        </span>
      </div>
    </div>
  );
}

function roomOf(freeBytes: number): string {
  if (freeBytes === 0) return 'Full';
  return `${formatBytes(Math.abs(freeBytes))} ${freeBytes > 0 ? 'free' : 'too much'}`;
}
