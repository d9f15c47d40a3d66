import {
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
  type MouseEvent,
  type ReactNode,
} from 'react';
import { hex, type Block } from '../../../shared/formats/protools/blocks.ts';
import { byteAsText } from '../../../shared/formats/protools/hex-lines.ts';

const lineHeight = 18;
/** A taller pane would be cut off by the browser, so a huge block scrolls faster instead. */
const maxHeight = 8_000_000;
/** What sixteen bytes need; a narrower pane shows eight. */
const wideEnough = 504;

interface Props {
  bytes: Uint8Array;
  block: Block;
  lit?: { start: number; end: number };
  onPick(offset: number): void;
}

/** A block's bytes as hex and text. Only the lines in view exist. */
export function HexPane({ bytes, block, lit, onPick }: Props): ReactNode {
  const pane = useRef<HTMLDivElement>(null);
  const [{ top, width, height }, setFrame] = useState({ top: 0, width: 0, height: 0 });
  const measure = ({ scrollTop, offsetWidth, clientHeight }: HTMLElement): void =>
    setFrame({ top: scrollTop, width: offsetWidth, height: clientHeight });
  useLayoutEffect(() => {
    const element = pane.current as HTMLElement;
    const observer = new ResizeObserver(() => measure(element));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  const perLine = width >= wideEnough ? 16 : 8;
  const lineCount = Math.ceil((block.end - block.offset) / perLine);
  const fullHeight = Math.min(maxHeight, lineCount * lineHeight);
  const speed = fullHeight > height ? (lineCount * lineHeight - height) / (fullHeight - height) : 1;
  const first = Math.floor((top * speed) / lineHeight);
  const shown = Math.max(0, Math.min(lineCount - first, Math.ceil(height / lineHeight) + 1));

  const litTop = lit && Math.floor((lit.start - block.offset) / perLine) * lineHeight;
  useEffect(() => {
    const element = pane.current;
    if (!element || litTop === undefined) return;
    const below = litTop - element.scrollTop * speed;
    if (below < 0 || below > element.clientHeight - lineHeight)
      element.scrollTo({ top: (litTop - lineHeight) / speed });
  }, [litTop, speed]);

  const cells = (start: number, show: (byte: number) => string): ReactNode =>
    Array.from(bytes.subarray(start, Math.min(block.end, start + perLine)), (byte, index) => {
      const offset = start + index;
      const Cell = lit && lit.start <= offset && offset < lit.end ? 'mark' : 'span';
      return (
        <Cell key={index} data-offset={offset}>
          {show(byte)}
        </Cell>
      );
    });
  const onMouseDown = ({ target }: MouseEvent): void => {
    const { offset } = (target as HTMLElement).dataset;
    if (offset) onPick(Number(offset));
  };

  return (
    <div
      ref={pane}
      className="hex"
      role="region"
      aria-label="Bytes"
      tabIndex={0}
      onScroll={({ currentTarget }) => measure(currentTarget)}
      onMouseDown={onMouseDown}
    >
      <div style={{ height: fullHeight }}>
        {Array.from({ length: shown }, (_, index) => {
          const line = first + index;
          const start = block.offset + line * perLine;
          return (
            <div
              key={line}
              className="hex-line"
              style={{ top: top + line * lineHeight - top * speed }}
            >
              <span className="soft">{hex(start, 6)}</span>
              <span className="hex-digits" style={{ width: `${perLine * 2.7}ch` }}>
                {cells(start, (byte) => hex(byte, 2))}
              </span>
              <span className="hex-text">{cells(start, byteAsText)}</span>
            </div>
          );
        })}
      </div>
    </div>
  );
}
