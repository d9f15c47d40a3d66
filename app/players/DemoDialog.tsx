import { useState, type ReactNode } from 'react';
import type { ModelId } from '../../shared/player-models.ts';
import { call } from '../bridge.ts';
import { goToPlayer } from '../shell/place.ts';
import { closeDialog, Dialog } from '../ui/Dialog.tsx';
import { FaultNotice } from '../ui/Notice.tsx';
import { useWork } from '../ui/use-work.ts';
import { ModelChoice } from './ModelChoice.tsx';
import { useModels } from './store.ts';

export function DemoDialog(): ReactNode {
  const models = useModels();
  const [chosen, setChosen] = useState(models[0]?.id);
  const { working, fault, start } = useWork();

  async function open(model: ModelId): Promise<void> {
    goToPlayer(await call('openDemo', { model }));
    closeDialog();
  }

  return (
    <Dialog
      title="Try a demo player"
      action={{ label: 'Open Demo', disabled: working, run: () => chosen && start(open(chosen)) }}
    >
      <p className="soft">
        A demo player is a folder on this computer with a few tracks on it. Everything works as on
        the real thing.
      </p>
      <ModelChoice models={models} chosen={chosen} onChoose={setChosen} />
      <FaultNotice fault={fault} />
    </Dialog>
  );
}
