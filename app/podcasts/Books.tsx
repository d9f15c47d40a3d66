import { useState, type ReactNode } from 'react';
import type { ShownBook } from '../../shared/podcast-calls.ts';
import { countOf, formatDuration } from '../../shared/units.ts';
import { Cover } from '../ui/Cover.tsx';
import { OptionGrid } from '../ui/OptionGrid.tsx';

const rows = { rowHeight: 52 };

/** Each book, and how far it has been heard where a connected player tells. */
export function Books({ source, books }: { source: string; books: ShownBook[] }): ReactNode {
  const [cursor, setCursor] = useState(0);
  return (
    <OptionGrid
      className="book-list"
      aria-label="Audiobooks"
      items={books}
      layout={rows}
      active={Math.min(cursor, books.length - 1)}
      onMove={(_, index) => setCursor(index)}
      onKey={() => false}
    >
      {({ name, author, first, chapters, durationMs, progress }, option) => (
        <div key={first} className="option-row" aria-selected={false} {...option}>
          <Cover source={source} track={{ id: first, album: name }} name={name} />
          <div className="truncate" title={name}>
            {name}
            <small className="truncate">
              {[author, countOf(chapters, 'chapter'), formatDuration(durationMs)]
                .filter(Boolean)
                .join(' · ')}
            </small>
          </div>
          {progress && (
            <div className="book-progress">
              <small className="truncate">
                {progress.heardMs >= durationMs
                  ? 'Finished'
                  : `${Math.floor((100 * progress.heardMs) / durationMs)}% heard, in “${progress.chapter}”`}
              </small>
              <progress aria-hidden value={progress.heardMs} max={durationMs} />
            </div>
          )}
        </div>
      )}
    </OptionGrid>
  );
}
