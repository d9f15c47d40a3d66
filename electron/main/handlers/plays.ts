import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { freeName } from '../../../shared/names.ts';
import type { playsCalls } from '../../../shared/plays-calls.ts';
import type { AppState } from '../app-state.ts';
import type { Refusal } from '../dialogs.ts';
import type { HandlersOf } from '../ipc.ts';

export function playsHandlers({ dialogs, engine }: AppState): HandlersOf<typeof playsCalls> {
  return {
    readHistory: () => engine('readHistory', undefined),

    async saveHistory() {
      const path = await dialogs.chooseNewFile(
        {
          title: 'Save the History for ListenBrainz',
          defaultPath: freeLogPath(homedir()),
          filters: [{ name: 'Scrobbler log', extensions: ['log'] }],
          properties: ['createDirectory'],
        },
        refusalOf,
      );
      return path === undefined ? undefined : engine('saveHistory', path);
    },
  };
}

/** Not plain `.scrobbler.log`, which most file dialogs would hide when it is to be uploaded. */
function freeLogPath(folder: string): string {
  const pathOf = (name: string): string => join(folder, `${name}.scrobbler.log`);
  return pathOf(freeName('Cradle', (name) => existsSync(pathOf(name))));
}

function refusalOf(path: string): Refusal | undefined {
  if (!existsSync(path)) return undefined;
  const reason = 'It may hold plays that are nowhere else.';
  return { taken: path, reason, suggestion: freeLogPath(dirname(path)) };
}
