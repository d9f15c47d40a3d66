import { Info } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { FolderSettings, Model } from '../../shared/player-models.ts';
import { call } from '../bridge.ts';
import { goToPlayer } from '../shell/place.ts';
import { closeDialog, Dialog, showDialog } from '../ui/Dialog.tsx';
import { FaultNotice, Notice } from '../ui/Notice.tsx';
import { fileName } from '../ui/paths.ts';
import { useWork } from '../ui/use-work.ts';
import { FolderSettingsFields } from './FolderSettingsFields.tsx';
import { ModelChoice } from './ModelChoice.tsx';
import { useModels } from './store.ts';

/** `found` is set for a player that Cradle recognises but that has no index yet. */
export function SetUpDialog({ path, found }: { path: string; found?: Model }): ReactNode {
  const models = useModels().filter(({ family }) => !found || family === found.family);
  const [chosen, setChosen] = useState(models[0]?.id);
  const [serialText, setSerialText] = useState('');
  const [folderSettings, setFolderSettings] = useState<FolderSettings>();
  const { working, fault, start } = useWork();
  const model = models.find(({ id }) => id === chosen);

  async function setUp({ id, name, capabilities }: Model): Promise<void> {
    const digits = capabilities.needsSerial ? serialText.replace(/[\s-]/g, '') : '';
    const serial = digits ? parseInt(digits, 16) : undefined;
    const notices = await call('setUp', {
      path,
      model: id,
      serial,
      folderSettings: model?.folderSettings && folderSettings,
    });
    goToPlayer(path);
    closeDialog();
    showSetUpNotices(name, notices);
  }

  return (
    <Dialog
      title={`Set up “${fileName(path)}” as a player`}
      action={{
        label: working ? 'Setting Up…' : 'Set Up',
        disabled: working,
        run: () => model && start(setUp(model)),
      }}
    >
      <p className="soft">
        Setting up keeps every file, and builds the player’s library from the music that is already
        there.
      </p>
      <ModelChoice models={models} chosen={chosen} onChoose={setChosen} />
      {model?.capabilities.needsSerial && (
        <label className="field">
          Serial (optional)
          <input
            className="input"
            value={serialText}
            placeholder="Eight hexadecimal digits"
            pattern="\s*[0-9A-Fa-f]{4}[\s\-]?[0-9A-Fa-f]{4}\s*"
            title="Eight hexadecimal digits"
            onChange={(event) => setSerialText(event.target.value)}
          />
          <small>
            Tracks are scrambled with it. Without one Cradle guesses from the volume, so try one
            track before you copy many.
          </small>
        </label>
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

export function showSetUpNotices(name: string, notices: string[]): void {
  if (notices.length === 0) return;
  showDialog(
    <Dialog title={`${name} is set up`}>
      {notices.map((notice) => (
        <Notice key={notice} icon={Info}>
          {notice}
        </Notice>
      ))}
    </Dialog>,
  );
}
