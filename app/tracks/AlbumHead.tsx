import { Ellipsis, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { listen } from '../listening/store.ts';
import { showMenu } from '../ui/ContextMenu.tsx';
import { Cover } from '../ui/Cover.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import type { Group } from './groups.ts';
import { groupMenu } from './menus.tsx';
import type { TrackSource } from './source.ts';
import { summaryOf } from './summary.ts';

/** The cover and the facts of the chosen album, above its tracks. */
export function AlbumHead({ source, album }: { source: TrackSource; album: Group }): ReactNode {
  const { name, detail, tracks } = album;
  const [first] = tracks;
  return (
    <div className="album-head">
      <Cover source={source.path} track={first} name={name} />
      <div>
        <h2 title={name}>{name}</h2>
        <p className="truncate">{detail}</p>
        <small className="truncate">
          {[first?.year, first?.genre].filter(Boolean).join(' · ')}
        </small>
        <small className="truncate">{summaryOf(tracks).join(' · ')}</small>
        <div className="album-buttons">
          <button className="button" onClick={() => listen(source.path, tracks, 0)}>
            <Play /> Listen
          </button>
          <IconButton
            icon={Ellipsis}
            label="Album options"
            aria-haspopup="menu"
            onClick={(event) => showMenu(name, groupMenu(source, album), event.currentTarget)}
          />
        </div>
      </div>
    </div>
  );
}
