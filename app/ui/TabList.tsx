import type { KeyboardEvent, ReactNode } from 'react';
import './tab-list.css';

interface Props<Id> {
  label: string;
  tabs: { id: Id; label: string }[];
  current: Id;
  onChoose(id: Id): void;
}

/** Tab stops once at it, and Left and Right choose. */
export function TabList<Id extends string>({
  label,
  tabs,
  current,
  onChoose,
}: Props<Id>): ReactNode {
  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const index = (tabs.findIndex(({ id }) => id === current) + step + tabs.length) % tabs.length;
    const next = event.currentTarget.querySelectorAll('button')[index];
    next?.focus();
    next?.click();
  }
  return (
    <div className="tab-list" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map((tab) => (
        <button
          key={tab.id}
          role="tab"
          aria-selected={tab.id === current}
          tabIndex={tab.id === current ? 0 : -1}
          onClick={() => onChoose(tab.id)}
        >
          {tab.label}
        </button>
      ))}
    </div>
  );
}
