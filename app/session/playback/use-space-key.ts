import { useEffect } from 'react';
import type { Playback } from './playback.ts';

/** Space has a use of its own in these, however they got the focus. */
const takesSpace =
  'input:not([type=radio], [type=checkbox], [type=range]), textarea, select, dialog, [role=dialog], [role=menu], [data-listens]';
const controls = 'button, input, summary, a';

/**
 * Space plays and pauses anywhere on a session's page. A click leaves the focus on a button, so
 * Space presses a button only when the keyboard has led there.
 */
export function useSpaceKey(playback: Playback): void {
  useEffect(() => {
    let wasClicked = false;
    const onKeyDown = (event: KeyboardEvent): void => {
      const { key, target, ctrlKey, metaKey, altKey, repeat } = event;
      if (key !== ' ') return void (wasClicked = false);
      if (ctrlKey || metaKey || altKey || !(target instanceof Element)) return;
      if (target.closest(takesSpace) || (!wasClicked && target.closest(controls))) return;
      event.preventDefault();
      event.stopPropagation();
      if (!repeat) playback.togglePlay();
    };
    const done = new AbortController();
    const options = { capture: true, signal: done.signal };
    addEventListener('pointerdown', () => (wasClicked = true), options);
    addEventListener('keydown', onKeyDown, options);
    return () => done.abort();
  }, [playback]);
}
