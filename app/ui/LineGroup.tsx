import { useState, type ReactNode } from 'react';
import './line-group.css';

export interface Line {
  text: string;
  /** Beside the text. */
  aside?: string;
  /** Below it. */
  detail?: string;
}

interface GroupProps {
  title: string;
  open?: boolean;
  warning?: boolean;
}

interface FoldingProps<Item> extends GroupProps {
  items: Item[];
  /** Beside the title, where it is not the number of items. */
  count?: number;
  aside?: string;
  children(item: Item, index: number): ReactNode;
}

const pageSize = 100;

/** A folding list under a title and a count. Nothing at all when it is empty. */
export function FoldingGroup<Item>(props: FoldingProps<Item>): ReactNode {
  const { title, items, count = items.length, aside, open, warning, children } = props;
  const [shown, setShown] = useState(pageSize);
  if (items.length === 0) return null;
  return (
    <details className={warning ? 'line-group warning' : 'line-group'} open={open}>
      <summary>
        {title} <span className="count">{count.toLocaleString('en')}</span>{' '}
        {aside && <span className="count aside">{aside}</span>}
      </summary>
      <ul>{items.slice(0, shown).map(children)}</ul>
      {items.length > shown && (
        <button type="button" className="button quiet" onClick={() => setShown(shown * 4)}>
          Show more
        </button>
      )}
    </details>
  );
}

export function LineGroup({ lines, ...group }: GroupProps & { lines: Line[] }): ReactNode {
  return (
    <FoldingGroup items={lines} {...group}>
      {({ text, aside, detail }, index) => (
        <li key={index}>
          <span className="truncate" title={text}>
            {text}
          </span>
          <span className="soft truncate">{aside}</span>
          {detail && <small>{detail}</small>}
        </li>
      )}
    </FoldingGroup>
  );
}
