import { CircleCheck, type LucideIcon } from 'lucide-react';
import { useId, useMemo, useRef, useState, type ReactNode } from 'react';
import { bytesOf } from '../../shared/lists.ts';
import type { Track } from '../../shared/model.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { playerGroups, type Group } from '../tracks/groups.ts';
import { Cover } from '../ui/Cover.tsx';
import { closeDialog, Dialog, showDialog } from '../ui/Dialog.tsx';
import { LineGroup } from '../ui/LineGroup.tsx';
import { shownPath } from '../ui/paths.ts';
import { useWidth } from '../ui/use-width.ts';

export interface MeetingStep {
  label: string;
  /** The tracks that it has still to be done for. Without this, all of the group. */
  appliesTo?(track: Track): boolean;
  run(ids: string[]): void;
}

export interface GroupProps {
  player: string;
  kind: 'only-here' | 'in-library' | 'similar' | 'twice';
  icon: LucideIcon;
  title: string;
  /** What the group is, and what its steps do. */
  text: string;
  tracks: Track[];
  steps: MeetingStep[];
  /** Shown in place of the steps once none is left to do. */
  done?: string;
  isBusy: boolean;
}

const tileWidth = 120;

/** One group of a comparison: what it means, its step, and its albums. Nothing if it is empty. */
export function MeetingGroup(props: GroupProps): ReactNode {
  const { kind, icon: Icon, title, text, tracks, steps, done, isBusy } = props;
  const titleId = useId();
  if (tracks.length === 0) return null;
  const open = stepsFor(steps, tracks);
  return (
    <section className="meeting-group" data-group={kind} aria-labelledby={titleId}>
      <header>
        <Icon />
        <div>
          <h2 id={titleId}>
            {title}{' '}
            <span className="count">
              {countOf(tracks.length, 'track')} · {formatBytes(bytesOf(tracks))}
            </span>
          </h2>
          <p className="soft">{text}</p>
        </div>
        <div className="meeting-steps">
          {open.map(({ label, start }) => (
            <button
              key={label}
              className={kind === 'only-here' ? 'button primary' : 'button'}
              // A button that is really disabled would drop the keyboard's focus.
              aria-disabled={isBusy}
              onClick={() => isBusy || start()}
            >
              {label}
            </button>
          ))}
          {open.length === 0 && steps.length > 0 && done && (
            <span className="good">
              <CircleCheck /> {done}
            </span>
          )}
        </div>
      </header>
      <Albums {...props} />
    </section>
  );
}

function stepsFor(steps: MeetingStep[], tracks: Track[]): { label: string; start(): void }[] {
  return steps.flatMap((step) => {
    const ids = tracks.filter((track) => step.appliesTo?.(track) ?? true).map(({ id }) => id);
    return ids.length > 0 ? { label: step.label, start: () => step.run(ids) } : [];
  });
}

/** One row of covers at first. Each cover may have to be read from the player. */
function Albums(group: GroupProps): ReactNode {
  const { player, tracks } = group;
  const list = useRef<HTMLUListElement>(null);
  const width = useWidth(list);
  const columns = Number.isFinite(width) ? Math.max(3, Math.floor(width / tileWidth)) : 3;
  const [rows, setRows] = useState(1);
  const albums = useMemo(
    () => playerGroups({ tracks, folders: [], playlists: [] }, 'albums'),
    [tracks],
  );
  const hidden = albums.length - rows * columns;
  return (
    <>
      <ul ref={list} style={{ gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}>
        {albums.slice(0, rows * columns).map((album) => (
          <li key={album.id}>
            <button
              className="option-tile"
              title={album.name}
              aria-haspopup="dialog"
              onClick={() => showDialog(<AlbumDialog group={group} album={album} />)}
            >
              <div className="album-art">
                <Cover source={player} track={album.tracks[0]} name={album.name} />
              </div>
              <strong className="truncate">{album.name}</strong>
              <small className="truncate">{album.detail || '\u00a0'}</small>
              <small>{countOf(album.tracks.length, 'track')}</small>
            </button>
          </li>
        ))}
      </ul>
      {hidden > 0 && (
        <button className="button quiet" onClick={() => setRows(rows * 5)}>
          Show {countOf(Math.min(hidden, 4 * rows * columns), 'More Album')}
          {hidden > 4 * rows * columns && ` of ${hidden.toLocaleString('en')}`}
        </button>
      )}
    </>
  );
}

/** The album's tracks with their files, and the group's steps for this album alone. */
function AlbumDialog({ group, album }: { group: GroupProps; album: Group }): ReactNode {
  return (
    <Dialog title={[album.name, album.detail].filter(Boolean).join(' · ')} wide>
      <LineGroup
        title={group.title}
        open
        lines={album.tracks.map(({ title, bytes, path }) => ({
          text: title,
          aside: formatBytes(bytes),
          detail: shownPath(path),
        }))}
      />
      <div className="meeting-steps">
        {stepsFor(group.steps, album.tracks).map(({ label, start }) => (
          <button
            key={label}
            type="button"
            className="button"
            disabled={group.isBusy}
            onClick={() => {
              closeDialog();
              start();
            }}
          >
            {label}
          </button>
        ))}
      </div>
    </Dialog>
  );
}
