import { Folder, FolderPlus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { TrackList } from '../../shared/model.ts';
import { fold } from '../../shared/names.ts';
import { countOf } from '../../shared/units.ts';
import { Choice } from '../ui/Choice.tsx';
import { closeDialog, Dialog } from '../ui/Dialog.tsx';
import { shownPath } from '../ui/paths.ts';
import { plain, searchFor } from '../ui/search.ts';

interface Props {
  count: number;
  folders: TrackList[];
  onMove(folder: string): void;
}

// A disk may have thousands. Typing finds the rest.
const maxShown = 200;

/** One field both searches the folders and names a new one. */
export function MoveDialog({ count, folders, onMove }: Props): ReactNode {
  const [text, setText] = useState('');
  const [picked, setPicked] = useState<string>();
  const typed = text.trim();
  const isFound = searchFor(typed);
  const same = folders.find(({ id }) => fold(id) === fold(typed));
  const found = folders.filter((folder) => folder !== same && isFound(plain(folder.name)));
  const shown = [...(same ? [same] : []), ...found.slice(0, maxShown)];
  const chosen = picked ?? (typed && (shown[0]?.id ?? typed));

  function move(): void {
    closeDialog();
    onMove(chosen);
  }

  const option = (id: string, label: string, picture: ReactNode): ReactNode => (
    <Choice
      key={id}
      name="folder"
      label={label}
      picture={picture}
      checked={id === chosen}
      onChange={() => setPicked(id)}
    />
  );
  return (
    <Dialog
      title={`Move ${countOf(count, 'track')} to a folder`}
      action={{ label: 'Move', disabled: !chosen, run: move }}
    >
      <input
        className="input"
        aria-label="Folder name"
        placeholder="Search, or name a new folder"
        data-autofocus
        value={text}
        maxLength={1000}
        onChange={(event) => {
          setText(event.target.value);
          setPicked(undefined);
        }}
      />
      <div className="choice-box" role="radiogroup" aria-label="Folders">
        {shown.map(({ id, name }) => option(id, shownPath(name), <Folder />))}
        {typed && !same && option(typed, `New folder “${typed}”`, <FolderPlus />)}
      </div>
    </Dialog>
  );
}
