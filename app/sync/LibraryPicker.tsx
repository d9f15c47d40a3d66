import { ChevronDown, ChevronRight, Folder, ListMusic } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { MusicLibrary } from '../../shared/music-library.ts';
import { baseName } from '../../shared/names.ts';
import { Choice } from '../ui/Choice.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { isBelow, isChosen, toggled, treeOf, type FolderTree } from './folder-tree.ts';
import './library-picker.css';

interface Choosing {
  chosen: string[];
  onChange(chosen: string[]): void;
}

export function LibraryPicker({
  library,
  ...choosing
}: Choosing & { library: MusicLibrary }): ReactNode {
  const { chosen, onChange } = choosing;
  const tree = useMemo(() => treeOf(library.folders), [library]);
  const topFolder = library.folders.some(({ id }) => id === '/')
    ? [{ id: '/', name: 'Tracks in the top folder' }]
    : [];
  return (
    <ul className="choice-box picker" aria-label="Folders and playlists">
      {[...library.playlists, ...topFolder].map(({ id, name }) => (
        <li key={id}>
          <Choice
            type="checkbox"
            label={name}
            picture={id === '/' ? <Folder /> : <ListMusic />}
            checked={chosen.includes(id)}
            onChange={({ target }) =>
              onChange(target.checked ? [...chosen, id] : chosen.filter((other) => other !== id))
            }
          />
        </li>
      ))}
      {tree.get('')?.map((path) => (
        <FolderItem key={path} tree={tree} path={path} {...choosing} />
      ))}
    </ul>
  );
}

function FolderItem({
  tree,
  path,
  ...choosing
}: Choosing & { tree: FolderTree; path: string }): ReactNode {
  const { chosen, onChange } = choosing;
  const [open, setOpen] = useState(false);
  const children = tree.get(path);
  const checked = isChosen(chosen, path);
  return (
    <li>
      {children && (
        <IconButton
          icon={open ? ChevronDown : ChevronRight}
          label={`Folders in ${baseName(path)}`}
          aria-expanded={open}
          onClick={() => setOpen(!open)}
        />
      )}
      <Choice
        type="checkbox"
        label={baseName(path)}
        picture={<Folder />}
        checked={checked}
        ref={(input) => {
          if (input) input.indeterminate = !checked && chosen.some((other) => isBelow(other, path));
        }}
        onChange={() => onChange(toggled(tree, chosen, path))}
      />
      {open && (
        <ul>
          {children?.map((child) => (
            <FolderItem key={child} tree={tree} path={child} {...choosing} />
          ))}
        </ul>
      )}
    </li>
  );
}
