import { useState, type ReactNode } from 'react';
import { closeDialog, Dialog } from './Dialog.tsx';

interface Props {
  title: string;
  action: string;
  initial?: string;
  /** Says what is wrong with a name, if anything. */
  check?(name: string): string | undefined;
  onName(name: string): void;
}

export function NameDialog({ title, action, initial = '', check, onName }: Props): ReactNode {
  const [text, setText] = useState(initial);
  const name = text.trim();
  const problem = check?.(name);
  const run = (): void => {
    closeDialog();
    onName(name);
  };
  return (
    <Dialog title={title} action={{ label: action, run, disabled: !name || Boolean(problem) }}>
      <label className="field">
        Name
        <input
          className="input"
          data-autofocus
          value={text}
          maxLength={1000}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setText(event.target.value)}
        />
      </label>
      {problem && (
        <p role="alert" className="bad">
          {problem}
        </p>
      )}
    </Dialog>
  );
}
