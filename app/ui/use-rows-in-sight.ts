import { useVirtualizer } from '@tanstack/react-virtual';
import { useCallback, useEffect, useId, useLayoutEffect, type RefObject } from 'react';

interface Rows {
  count: number;
  rowHeight: number;
  /** Of a heading that stays at the top. */
  headHeight?: number;
  /** The row that the keyboard is on, or -1. It is scrolled to when it changes. */
  active: number;
  /** How many rows are drawn beyond each edge. */
  spare?: number;
}

interface RowsInSight {
  indexes: number[];
  idOf(index: number): string;
  /** For `aria-activedescendant`, which must not name a row that is not drawn. */
  activeId?: string;
}

/** Which rows of a long list `scroller` has to draw. */
export function useRowsInSight(
  scroller: RefObject<HTMLElement | null>,
  { count, rowHeight, headHeight = 0, active, spare = 6 }: Rows,
): RowsInSight {
  const id = useId();
  // eslint-disable-next-line react-hooks/incompatible-library -- the React compiler is not in use
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: useCallback(() => rowHeight, [rowHeight]),
    scrollMargin: headHeight,
    scrollPaddingStart: headHeight,
    overscan: spare,
  });
  useLayoutEffect(() => virtualizer.measure(), [rowHeight, virtualizer]);
  useEffect(() => {
    if (active >= 0) virtualizer.scrollToIndex(active);
  }, [active, virtualizer]);

  const indexes = virtualizer.getVirtualItems().map(({ index }) => index);
  const idOf = (index: number): string => `${id}-${index}`;
  return { indexes, idOf, activeId: indexes.includes(active) ? idOf(active) : undefined };
}
