import { useRef, type ReactNode } from 'react';

export type Ending = 'enter' | 'tab' | 'escape' | 'blur';

interface Props {
  label: string;
  value: string;
  /** `text` is absent when the edit was abandoned or changed nothing. */
  onEnd(text: string | undefined, ending: Ending): void;
}

const endings: Record<string, Ending> = { Enter: 'enter', Tab: 'tab', Escape: 'escape' };

/** Renames something where it stands. */
export function InlineInput({ label, value, onEnd }: Props): ReactNode {
  const ended = useRef(false);

  function end(input: HTMLInputElement, ending: Ending): void {
    if (ended.current) return;
    ended.current = true;
    const text = input.value.trim();
    onEnd(ending === 'escape' || text === value ? undefined : text, ending);
  }

  return (
    <input
      className="input inline-input"
      aria-label={label}
      defaultValue={value}
      maxLength={1000}
      autoFocus
      onFocus={(event) => event.target.select()}
      onBlur={(event) => end(event.target, 'blur')}
      onMouseDown={(event) => event.stopPropagation()}
      onDoubleClick={(event) => event.stopPropagation()}
      onKeyDown={(event) => {
        event.stopPropagation();
        // While an input method composes, Enter and Escape belong to it.
        const ending = event.nativeEvent.isComposing ? undefined : endings[event.key];
        if (!ending) return;
        event.preventDefault();
        end(event.currentTarget, ending);
      }}
    />
  );
}
