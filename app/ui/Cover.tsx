import { useState, type CSSProperties, type ReactNode } from 'react';
import { coverUrl } from '../../shared/ipc.ts';
import './tile.css';

interface Props {
  /** The path of the player or library that has `track`. */
  source: string;
  track?: { id: string; album: string };
  /** Without a cover, its first letter is shown on a colour of its own. */
  name: string;
  round?: boolean;
}

export function Cover({ source, track, name, round }: Props): ReactNode {
  const url = track && coverUrl(source, track.id, track.album);
  const [missing, setMissing] = useState<string>();
  const hue = [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 359, 7);
  return (
    <span
      className={round ? 'tile cover round' : 'tile cover'}
      style={{ '--hue': hue } as CSSProperties}
      data-letter={/[\p{L}\p{N}]/u.exec(name)?.[0]}
      aria-hidden
    >
      {url && url !== missing && (
        <img
          key={url}
          src={url}
          alt=""
          loading="lazy"
          decoding="async"
          draggable={false}
          onLoad={({ currentTarget }) => currentTarget.classList.add('loaded')}
          onError={() => setMissing(url)}
        />
      )}
    </span>
  );
}
