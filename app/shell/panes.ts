import type { KeyboardEvent } from 'react';

const currentRow = '.side-row[aria-current]';

/** A session's tabs and an empty page's first button stand in for the tracks. */
const lastPane = '.tracks, .picks, .session-tabs [aria-selected=true], .placeholder button';

/** Left to right. */
const panes = [currentRow, '.groups', lastPane];

export function focusSidebar(): void {
  document.querySelector<HTMLElement>(currentRow)?.focus();
}

export function focusTracks(): void {
  document.querySelector<HTMLElement>('.tracks')?.focus();
}

/** The first pane of the page: its groups if it has any, or else its tracks. */
export function focusContent(): void {
  document.querySelector<HTMLElement>('.groups, .tracks, .picks')?.focus();
}

/** The left and right arrows cross the window, past the many buttons that Tab stops at. */
export function crossPanes(event: KeyboardEvent): void {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
  const shown = panes.flatMap((pane) => document.querySelector<HTMLElement>(pane) ?? []);
  const from = shown.findIndex((pane) => pane === event.target);
  if (from < 0) return;
  event.preventDefault();
  shown[from + step]?.focus();
}

/** When what had the focus has gone, such as a dismissed result, an arrow key finds the way back. */
export function regainFocus(event: globalThis.KeyboardEvent): void {
  const { target, key } = event;
  if (target !== document.body || !key.startsWith('Arrow')) return;
  if (key === 'ArrowLeft') focusSidebar();
  else if (key === 'ArrowRight') document.querySelector<HTMLElement>(lastPane)?.focus();
  // On any other page, Up and Down may be scrolling what was clicked.
  else document.querySelector<HTMLElement>('.tracks, .picks')?.focus();
  if (document.activeElement !== document.body) event.preventDefault();
}
