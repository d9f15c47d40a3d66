const isMac = navigator.userAgent.includes('Macintosh');

export const commandKey = isMac ? '⌘' : 'Ctrl+';
export const altKey = isMac ? '⌥' : 'Alt+';

export function hasCommandKey(event: { ctrlKey: boolean; metaKey: boolean }): boolean {
  return isMac ? event.metaKey : event.ctrlKey;
}

export function asksForMenu(event: { key: string; shiftKey: boolean }): boolean {
  return event.key === 'ContextMenu' || (event.key === 'F10' && event.shiftKey);
}

export function asksForInfo(event: { key: string; ctrlKey: boolean; metaKey: boolean }): boolean {
  return hasCommandKey(event) && event.key === 'i';
}

/** The index that a navigation key leads to in a list, or undefined for any other key. */
export function indexAfterKey(
  key: string,
  index: number,
  count: number,
  page = 10,
): number | undefined {
  const steps: Record<string, number> = {
    ArrowUp: -1,
    ArrowDown: 1,
    PageUp: -page,
    PageDown: page,
    Home: -count,
    End: count,
  };
  const step = steps[key];
  return step === undefined ? undefined : Math.max(0, Math.min(count - 1, index + step));
}
