import type { ReactNode } from 'react';
import type { ExportReport } from '../../../shared/formats/protools/opened.ts';
import { closeDialog, Dialog } from '../../ui/Dialog.tsx';
import { LineGroup } from '../../ui/LineGroup.tsx';
import { fileName } from '../../ui/paths.ts';

interface Props {
  title: string;
  report: ExportReport;
  /** For a mix that is still to go onto a player. */
  onAdd?(): void;
}

/** Says where an export is, and what it could not carry. */
export function ExportDialog({ title, report: { path, missing, notes }, onAdd }: Props): ReactNode {
  const action = onAdd && {
    label: 'Add Anyway',
    run() {
      closeDialog();
      onAdd();
    },
  };
  return (
    <Dialog title={title} wide action={action}>
      {!onAdd && <p className="session-export-path">{path}</p>}
      <LineGroup
        title="Audio that is missing or has changed"
        open
        warning
        lines={missing.map((fault) => ({
          text: fileName(fault.path ?? ''),
          detail: fault.message,
        }))}
      />
      <LineGroup title="Not as in Pro Tools" open lines={notes.map((text) => ({ text }))} />
    </Dialog>
  );
}
