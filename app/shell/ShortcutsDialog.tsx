import type { ReactNode } from 'react';
import { Dialog } from '../ui/Dialog.tsx';
import { altKey, commandKey } from '../ui/keys.ts';
import './shortcuts.css';

const shortcuts = {
  Anywhere: {
    'Add files': `${commandKey}O`,
    'Add a folder': `${commandKey}Shift+O`,
    'New list': `${commandKey}N`,
    'Choose music': `${commandKey}S`,
    Eject: `${commandKey}E`,
    Search: `${commandKey}F`,
    Undo: `${commandKey}Z`,
    'Open a session': `${commandKey}P`,
    'Go to the sidebar or the tracks': '← →',
  },
  'In the tracks': {
    'Select more': 'Shift+↑ ↓',
    'Select all': `${commandKey}A`,
    Listen: 'Space',
    Rate: '0 to 5',
    'Edit title, artist, album': 'F2, Tab',
    'Get Info': `${commandKey}I`,
    Reorder: `${altKey}↑ ↓`,
    'Remove from the list': 'Delete',
    'Delete from the player': 'Shift+Delete',
    'Open the track’s menu': 'Shift+F10',
  },
  'Choosing music': {
    Tick: 'Space',
    'Look inside, or listen': 'Enter',
    Back: 'Backspace',
  },
  'In a session’s timeline': {
    'Play or pause': 'Space',
    'Mute, solo': 'M, S',
    'Listen to the clip': 'L',
  },
};

export function ShortcutsDialog(): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" wide>
      <div className="shortcuts">
        {Object.entries(shortcuts).map(([place, actions]) => (
          <table key={place}>
            <caption>{place}</caption>
            <tbody>
              {Object.entries(actions).map(([action, keys]) => (
                <tr key={action}>
                  <th scope="row">{action}</th>
                  <td>
                    <kbd>{keys}</kbd>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        ))}
      </div>
    </Dialog>
  );
}
