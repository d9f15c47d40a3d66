import { useEffect, useLayoutEffect, useState, type RefObject } from 'react';
import { headWidth, rulerHeight, type View } from './scene.ts';

/** Browsers lose track of scroll positions not far beyond this. */
const maxPixels = 8_000_000;
const maxPixelsPerSample = 8;

export interface ViewControls {
  view: View;
  /** How wide the whole timeline is at this zoom. */
  fullWidth: number;
  /** Keeps the time at `x` in place. */
  zoomBy(factor: number, x?: number): void;
  /** Zooms so that a stretch of time fills most of the view. */
  fit(start?: number, length?: number): void;
  /** Scrolls only as far as needed. */
  bringIntoView(
    time?: { start: number; length: number },
    row?: { top: number; height: number },
  ): void;
}

/** Follows the size and scroll position of `scroller`, and holds the zoom. */
export function useView(scroller: RefObject<HTMLElement | null>, extent: number): ViewControls {
  const [frame, setFrame] = useState({ left: 0, top: 0, width: 0, height: 0 });
  // Undefined fits the whole session, at any size of the window.
  const [zoom, setZoom] = useState<{ samplesPerPixel: number; left: number }>();
  const widest = extent / Math.max(1, frame.width);
  const limited = (wanted: number): number =>
    Math.min(widest, Math.max(wanted, extent / maxPixels, 1 / maxPixelsPerSample));
  const samplesPerPixel = limited(zoom?.samplesPerPixel ?? widest);

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return;
    const measure = (): void =>
      setFrame({
        left: element.scrollLeft,
        top: element.scrollTop,
        width: Math.max(1, element.clientWidth - headWidth),
        height: Math.max(1, element.clientHeight - rulerHeight),
      });
    if (zoom) element.scrollTo({ left: zoom.left });
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure);
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  }, [scroller, zoom]);

  const zoomTo = (wanted: number, sample: number, x: number): void => {
    const next = limited(wanted);
    setZoom(next < widest ? { samplesPerPixel: next, left: sample / next - x } : undefined);
  };
  const zoomBy = (factor: number, x = frame.width / 2): void =>
    zoomTo(samplesPerPixel / factor, (frame.left + x) * samplesPerPixel, x);

  useEffect(() => {
    const element = scroller.current;
    const onWheel = (event: WheelEvent): void => {
      // A pinch on a touchpad arrives as the wheel with Ctrl.
      if (!element || !(event.ctrlKey || event.metaKey || event.altKey)) return;
      event.preventDefault();
      const x = event.clientX - element.getBoundingClientRect().left - headWidth;
      zoomBy(2 ** (-Math.max(-50, Math.min(event.deltaY, 50)) / 100), Math.max(0, x));
    };
    // React's own wheel listener is passive, so it could not keep the page from zooming.
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  });

  return {
    view: { ...frame, samplesPerPixel },
    fullWidth: Math.floor(extent / samplesPerPixel),
    zoomBy,
    fit: (start = 0, length = extent) =>
      zoomTo((length * 1.25) / frame.width, start + length / 2, frame.width / 2),
    bringIntoView(time, row) {
      const x = (time?.start ?? 0) / samplesPerPixel;
      const right = x + (time?.length ?? 0) / samplesPerPixel;
      const isSeen = !time || (right >= frame.left && x < frame.left + frame.width - 24);
      scroller.current?.scrollTo({
        left: isSeen ? frame.left : x - frame.width / 4,
        top: row
          ? Math.min(row.top, Math.max(frame.top, row.top + row.height - frame.height))
          : frame.top,
      });
    },
  };
}
