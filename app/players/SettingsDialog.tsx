import { useState, type ReactNode } from 'react';
import { bitrates, defaultBitrate } from '../../shared/audio-format.ts';
import { submit } from '../jobs/store.ts';
import { closeDialog, Dialog } from '../ui/Dialog.tsx';
import { ModelChoice } from './ModelChoice.tsx';
import { useModels, viewOf, type ListedPlayer } from './store.ts';

export function SettingsDialog({ player }: { player: ListedPlayer }): ReactNode {
  const siblings = useModels().filter(({ family }) => family === player.model.family);
  const [bitrate, setBitrate] = useState(viewOf(player.path)?.settings.bitrate ?? null);
  const [model, setModel] = useState(player.model.id);

  function save(): void {
    closeDialog();
    submit(player.path, {
      kind: 'configure',
      bitrate,
      ...(model !== player.model.id && { model }),
    });
  }

  return (
    <Dialog title={`Settings for ${player.name}`} action={{ label: 'Save', run: save }}>
      <p className="path">{player.path}</p>
      <label className="field">
        Bit rate of new tracks
        <select
          className="input"
          data-autofocus
          value={bitrate ?? ''}
          onChange={(event) => setBitrate(Number(event.target.value) || null)}
        >
          <option value="">Keep the original</option>
          {bitrates.map((rate) => (
            <option key={rate} value={rate}>
              {rate} kbit/s, about {Math.round(rate * 0.45)} MB an hour
            </option>
          ))}
        </select>
        <small>
          {bitrate
            ? 'Anything above this rate is converted, to fit more.'
            : `Only what the player cannot play is converted, at ${defaultBitrate} kbit/s.`}{' '}
          Your own files never change.
        </small>
      </label>
      {siblings.length > 1 && (
        <>
          <ModelChoice models={siblings} chosen={model} onChoose={setModel} />
          <small>Their disks look alike, but their limits differ. Say which one this is.</small>
        </>
      )}
    </Dialog>
  );
}
