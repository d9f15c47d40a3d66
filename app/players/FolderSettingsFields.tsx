import type { ReactNode } from 'react';
import { formatNames, type FolderSettings, type FormatName } from '../../shared/player-models.ts';
import { Choice } from '../ui/Choice.tsx';
import './folder-settings.css';

interface Props {
  value: FolderSettings;
  onChange(value: FolderSettings): void;
}

const labels: Record<FormatName, string> = {
  mp3: 'MP3',
  wma: 'WMA',
  ogg: 'Ogg',
  flac: 'FLAC',
  aac: 'AAC',
  wav: 'WAV',
};

/** What the owner of a plain USB player says about it. */
export function FolderSettingsFields({ value, onChange }: Props): ReactNode {
  const { musicFolder, playlistFolder, formats, backslashes } = value;
  const change = (changes: Partial<FolderSettings>): void => onChange({ ...value, ...changes });
  const withFormat = (format: FormatName, plays: boolean): FormatName[] =>
    formatNames.filter((name) => (name === format ? plays : formats.includes(name)));

  return (
    <div className="folder-settings">
      <fieldset>
        <legend>It plays</legend>
        {formatNames.map((name) => (
          <Choice
            key={name}
            type="checkbox"
            label={labels[name]}
            checked={formats.includes(name)}
            // Everything else is converted to MP3.
            disabled={name === 'mp3'}
            onChange={(event) => change({ formats: withFormat(name, event.target.checked) })}
          />
        ))}
      </fieldset>
      <label className="field">
        Music folder
        <input
          className="input"
          value={musicFolder}
          placeholder="The top of the player"
          maxLength={200}
          onChange={(event) => change({ musicFolder: event.target.value })}
        />
      </label>
      <label className="field">
        Playlist folder
        <input
          className="input"
          value={playlistFolder ?? ''}
          placeholder={playlistFolder === null ? 'None' : 'The top of the player'}
          maxLength={200}
          disabled={playlistFolder === null}
          onChange={(event) => change({ playlistFolder: event.target.value })}
        />
      </label>
      <Choice
        type="checkbox"
        label="It reads M3U playlists"
        checked={playlistFolder !== null}
        onChange={(event) => change({ playlistFolder: event.target.checked ? musicFolder : null })}
      />
      <Choice
        type="checkbox"
        label="Playlists need backslashes"
        checked={backslashes}
        disabled={playlistFolder === null}
        onChange={(event) => change({ backslashes: event.target.checked })}
      />
    </div>
  );
}
