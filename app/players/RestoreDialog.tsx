import { useState, type ReactNode } from 'react';
import type { Backup } from '../../shared/jobs.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { submit } from '../jobs/store.ts';
import { Choice } from '../ui/Choice.tsx';
import { closeDialog, Dialog } from '../ui/Dialog.tsx';
import { FaultNotice } from '../ui/Notice.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import type { ListedPlayer } from './store.ts';

const listBackups = (player: string): Promise<Backup[]> => call('listBackups', { player });

export function RestoreDialog({ player }: { player: ListedPlayer }): ReactNode {
  const { value: backups, fault } = useLoaded(player.path, listBackups);
  const [chosen, setChosen] = useState<string>();

  function preview(): void {
    closeDialog();
    if (chosen) submit(player.path, { kind: 'restore', backup: chosen });
  }

  return (
    <Dialog
      title="Restore an earlier index"
      action={{ label: 'Preview', disabled: !chosen, run: preview }}
    >
      <p className="soft">
        {backups?.length === 0
          ? `There is none yet. Cradle keeps one on this computer whenever it changes ${player.name}.`
          : 'An index holds the lists, their order and the ratings, but no audio.'}
      </p>
      <fieldset aria-label="Saved indexes">
        {backups?.map(({ id, savedAt, tracks, lists, original }) => (
          <Choice
            key={id}
            name="backup"
            label={new Date(savedAt).toLocaleString([], {
              dateStyle: 'medium',
              timeStyle: 'medium',
            })}
            detail={`${countOf(tracks, 'track')}, ${countOf(lists, 'list')}${original ? '. The whole database, as it was before Cradle changed it' : ''}`}
            checked={id === chosen}
            onChange={() => setChosen(id)}
          />
        ))}
      </fieldset>
      <FaultNotice fault={fault} />
    </Dialog>
  );
}
