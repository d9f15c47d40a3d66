import type { ReactNode } from 'react';
import { bytesOf } from '../../shared/lists.ts';
import type { PlayerView, Track } from '../../shared/model.ts';
import type { VolumeView } from '../../shared/pair.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { sharesByVolume } from './pair/volume-shares.ts';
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
  const { contents, volumes } = view;
  const shares = withOtherFiles(music, view, contents.tracks);
  return (
    <div className="capacity" role="group" aria-label="Capacity">
      {volumes ? (
        <VolumeBars volumes={volumes} tracks={contents.tracks} music={music} />
      ) : (
        <Bar shares={shares} totalBytes={view.totalBytes} />
      )}
      <div className="capacity-legend">
        {shares.map(({ name, bytes, hint }) => (
          <span key={name} title={hint}>
            <i data-share={name} /> {name} {formatBytes(bytes)}
          </span>
        ))}
        {children}
        <Room shares={shares} totalBytes={view.totalBytes} />
      </div>
    </div>
  );
}

type Sizes = Pick<PlayerView, 'totalBytes' | 'freeBytes' | 'hiddenBytes'>;

function withOtherFiles(music: Share[], sizes: Sizes, tracks: Track[]): Share[] {
  const notMusic = Math.max(0, sizes.totalBytes - sizes.freeBytes - bytesOf(tracks));
  const hidden = Math.min(sizes.hiddenBytes, notMusic);
  return [
    ...music,
    { name: 'Trash and system', bytes: hidden, hint: trashHint },
    { name: 'Other', bytes: notMusic - hidden },
  ].filter(({ bytes }, index) => index === 0 || bytes > 0);
}

function VolumeBars(props: { volumes: VolumeView[]; tracks: Track[]; music: Share[] }): ReactNode {
  const { volumes, tracks, music } = props;
  const divided = sharesByVolume(volumes, tracks, music);
  return (
    <div className="capacity-volumes">
      {volumes.map((volume, at) => {
        const { name, path, totalBytes } = volume;
        const own = tracks.filter((track) => track.volume === name);
        const shares = withOtherFiles(divided[at] ?? [], volume, own);
        const label = name === 'card' ? 'Card' : 'Memory';
        return (
          <div key={name} role="group" aria-label={label}>
            <span>{label}</span>
            <Bar shares={path ? shares : []} totalBytes={totalBytes} />
            {path ? (
              <Room shares={shares} totalBytes={totalBytes} />
            ) : (
              <span className="capacity-free">Out, with {countOf(own.length, 'track')}</span>
            )}
          </div>
        );
      })}
    </div>
  );
}

interface Filling {
  shares: Share[];
  totalBytes: number;
}

function usedBy(shares: Share[]): number {
  return shares.reduce((sum, { bytes }) => sum + bytes, 0);
}

function Bar({ shares, totalBytes }: Filling): ReactNode {
  const used = usedBy(shares);
  const widthOf = (bytes: number): string => `${(100 * bytes) / Math.max(used, totalBytes)}%`;
  return (
    <div className="capacity-bar">
      {shares.map(
        ({ name, bytes }) =>
          bytes > 0 && <span key={name} data-share={name} style={{ width: widthOf(bytes) }} />,
      )}
      {used > totalBytes && (
        <span className="capacity-over" style={{ width: widthOf(used - totalBytes) }} />
      )}
    </div>
  );
}

function Room({ shares, totalBytes }: Filling): ReactNode {
  const left = totalBytes - usedBy(shares);
  return (
    <span className="capacity-free">
      <strong className={left < 0 ? 'bad' : undefined}>{roomOf(left)}</strong>{' '}
      {left < 0 ? 'for' : left === 0 ? 'at' : 'of'} {formatBytes(totalBytes)}
    </span>
  );
}

function roomOf(freeBytes: number): string {
  if (freeBytes === 0) return 'Full';
  return `${formatBytes(Math.abs(freeBytes))} ${freeBytes > 0 ? 'free' : 'too much'}`;
}
