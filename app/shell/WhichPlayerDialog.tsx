import { Split } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { wrapFileName } from '../../shared/formats/mp3wrap/names.ts';
import { countOf } from '../../shared/units.ts';
import { Picture } from '../players/Picture.tsx';
import type { ListedPlayer } from '../players/store.ts';
import { Choice } from '../ui/Choice.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Notice } from '../ui/Notice.tsx';
import { fileName } from '../ui/paths.ts';
import { attempt } from '../ui/toasts.ts';
import { showWrapped } from '../wrap/WrapDialog.tsx';
import { addPaths, useFilesWithoutPlayer } from './adding.ts';
import { goToPlayer } from './place.ts';

export function WhichPlayerDialog({ players }: { players: ListedPlayer[] }): ReactNode {
  const paths = useFilesWithoutPlayer((state) => state.paths);
  const [chosen, setChosen] = useState<string>();
  const [first] = paths;
  if (first === undefined) return null;

  const player = players.find(({ path }) => path === chosen) ?? players[0];
  const close = (): void => useFilesWithoutPlayer.setState({ paths: [] });
  function add(): void {
    if (!player) return;
    close();
    addPaths({ player: player.path }, paths);
    goToPlayer(player.path);
  }
  function split(path: string): void {
    close();
    attempt(showWrapped(path));
  }
  const isWrapped = paths.length === 1 && wrapFileName(fileName(first)) === fileName(first);

  return (
    <Dialog
      title={`Add ${paths.length === 1 ? `“${fileName(first)}”` : countOf(paths.length, 'item')} to which player?`}
      action={{ label: 'Add', disabled: !player, run: add }}
      onCancel={close}
    >
      {!player && <p className="soft">None is connected. Plug one in and it will appear here.</p>}
      {players.map(({ path, label, model }) => (
        <Choice
          key={path}
          name="player"
          label={model.name}
          detail={label}
          picture={<Picture model={model} />}
          checked={path === player?.path}
          onChange={() => setChosen(path)}
        />
      ))}
      {isWrapped && (
        <Notice
          icon={Split}
          actions={
            <button type="button" className="button" onClick={() => split(first)}>
              Split…
            </button>
          }
        >
          A wrapped file can also be split into a folder.
        </Notice>
      )}
    </Dialog>
  );
}
