import { useState, type ReactNode } from 'react';
import { defaultBitrate } from '../../shared/audio-format.ts';
import type { LevelMode } from '../../shared/model.ts';
import { call } from '../bridge.ts';
import { submit } from '../jobs/store.ts';
import { Choice } from '../ui/Choice.tsx';
import { closeDialog, Dialog } from '../ui/Dialog.tsx';
import { Select } from '../ui/inputs.tsx';
import { FaultNotice } from '../ui/Notice.tsx';
import { useWork } from '../ui/use-work.ts';
import { BitrateSelect } from './BitrateSelect.tsx';
import { FolderSettingsFields } from './FolderSettingsFields.tsx';
import { ModelChoice } from './ModelChoice.tsx';
import { showSetUpNotices } from './SetUpDialog.tsx';
import { useModels, viewOf, type ListedPlayer } from './store.ts';

const levelNames: Record<LevelMode, string> = {
  off: 'Off',
  album: 'Album by album',
  track: 'Track by track',
};

const levelHints: Record<LevelMode, string> = {
  off: 'Tracks are as loud as their files.',
  album: 'Albums are equally loud, and a quiet song stays quieter than the rest of its album.',
  track: 'Every track is equally loud, which suits shuffling and running.',
};

export function SettingsDialog({ player }: { player: ListedPlayer }): ReactNode {
  const { path, model: current } = player;
  const settings = viewOf(path)?.settings;
  const models = useModels().filter(
    ({ id }) => id === current.id || current.alternatives?.includes(id),
  );
  const [bitrate, setBitrate] = useState(settings?.bitrate ?? null);
  const [noSplit, setNoSplit] = useState(settings?.noSplit ?? false);
  const [level, setLevel] = useState(settings?.level);
  const [chosen, setChosen] = useState(current.id);
  const [folderSettings, setFolderSettings] = useState<typeof current.folderSettings>();
  const { working, fault, start } = useWork();
  const model = chosen === current.id ? current : models.find(({ id }) => id === chosen);

  async function save(): Promise<void> {
    const setUp = { path, model: chosen, ...(model?.folderSettings && { folderSettings }) };
    const notices = chosen !== current.id || folderSettings ? await call('setUp', setUp) : [];
    submit(path, { kind: 'configure', bitrate, noSplit, level });
    closeDialog();
    showSetUpNotices(model?.name ?? player.name, notices);
  }

  return (
    <Dialog
      title={`Settings for ${player.name}`}
      action={{ label: 'Save', disabled: working, run: () => start(save()) }}
    >
      <p className="path">{path}</p>
      <label className="field">
        Bit rate of new tracks
        <BitrateSelect data-autofocus value={bitrate} onChoose={setBitrate} />
        <small>
          {bitrate
            ? 'Anything above this rate is converted, to fit more.'
            : `Only what the player cannot play is converted, at ${defaultBitrate} kbit/s.`}{' '}
          Your own files never change.
        </small>
      </label>
      <label className="field">
        Even loudness
        <Select options={levelNames} value={level ?? 'off'} onChoose={setLevel} />
        <small>
          {levelHints[level ?? 'off']}
          {level &&
            level !== 'off' &&
            model?.capabilities.readsGain &&
            ' ReplayGain or Sound Check has to be on in the player itself.'}
          {(level ?? 'off') !== (settings?.level ?? 'off') &&
            ' The next sync copies its tracks again to match.'}
        </small>
      </label>
      <Choice
        type="checkbox"
        label="Keep cue albums and books whole"
        detail="Otherwise each of their tracks and chapters arrives as a track of its own."
        checked={noSplit}
        onChange={({ target }) => setNoSplit(target.checked)}
      />
      {models.length > 1 && (
        <>
          <ModelChoice models={models} chosen={chosen} onChoose={setChosen} />
          <small>
            Cradle cannot tell these apart by the disk alone. Say which model or firmware you use.
          </small>
        </>
      )}
      {model?.folderSettings && (
        <FolderSettingsFields
          value={folderSettings ?? model.folderSettings}
          onChange={setFolderSettings}
        />
      )}
      <FaultNotice fault={fault} />
    </Dialog>
  );
}
