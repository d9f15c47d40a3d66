import { toFault } from '../../../shared/errors.ts';
import type { SessionExport } from '../../../shared/formats/protools/opened.ts';
import { call } from '../../bridge.ts';
import { connectedPlayers } from '../../players/store.ts';
import { addPaths } from '../../shell/adding.ts';
import type { MenuEntry } from '../../ui/ContextMenu.tsx';
import { showDialog } from '../../ui/Dialog.tsx';
import { attempt, tell } from '../../ui/toasts.ts';
import type { Playback } from '../playback/playback.ts';
import { ExportDialog } from './ExportDialog.tsx';

/** Cancelling is no failure, but it is worth knowing which files were finished. */
function tellOfCancel(error: unknown): undefined {
  const { code, message, path } = toFault(error);
  if (code !== 'cancelled') throw error;
  return void tell(message, path);
}

export function exportMenu(path: string, playback: Playback, checkAudio: () => void): MenuEntry[] {
  const { switches } = playback.store.getState();
  const isSilent = playback.mixer.length === 0;

  async function exportAs(kind: SessionExport): Promise<void> {
    const report = await call('exportSession', { path, kind, switches }).catch(tellOfCancel);
    if (report?.missing.length) checkAudio();
    if (report && report.notes.length + report.missing.length > 0)
      showDialog(<ExportDialog title="Exported" report={report} />);
    else if (report) tell('Exported.', report.path);
  }
  async function sendMix(player: string): Promise<void> {
    const report = await call('mixForPlayer', { path, switches });
    const add = (): void => addPaths({ player }, [report.path]);
    if (report.missing.length > 0) {
      checkAudio();
      const title = 'Add a mix that lacks some audio?';
      return showDialog(<ExportDialog title={title} report={report} onAdd={add} />);
    }
    add();
    tell(['Adding the rough mix.', ...report.notes].join(' '));
  }
  const entry = (kind: SessionExport, label: string, disabled = false): MenuEntry => ({
    label,
    disabled,
    run: () => attempt(exportAs(kind)),
  });

  return [
    entry('stems', 'Stems, a WAV for each track…', isSilent),
    entry('mix', 'Rough mix as WAV…', isSilent),
    ...connectedPlayers().map((player) => ({
      label: `Rough mix onto ${player.name}`,
      disabled: isSilent,
      run: () => attempt(sendMix(player.path)),
    })),
    '-',
    entry('rpp', 'REAPER project…'),
    entry('dawproject', 'DAWproject (Bitwig, Studio One, Cubase)…'),
    entry('ardour', 'Ardour session…'),
    entry('midi', 'MIDI file with the tempo map…'),
    '-',
    entry('text', 'Session info as text…'),
    entry('csv', 'Clips and markers as CSV…'),
    entry('json', 'Everything as JSON…'),
    entry('unmasked', 'Unmasked session file…'),
  ];
}
