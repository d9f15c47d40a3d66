import { Clock } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Track } from '../../shared/model.ts';
import { countOf } from '../../shared/units.ts';
import './stars.css';

const waiting =
  'The player will show these stars later. Unplug it, let it update its music list, and plug it in again.';

/** The keyboard rates with 0 to 5, so the stars themselves are for the pointer only. */
export function Stars({
  track,
  onRate,
}: {
  track: Track;
  onRate?(rating: number): void;
}): ReactNode {
  const { rating, ratingPending } = track;
  const label = rating === 0 ? 'Not rated' : countOf(rating, 'star');
  return (
    <div
      role="gridcell"
      data-column="rating"
      aria-label={ratingPending ? `${label}, waiting` : label}
    >
      <span className="stars" aria-hidden onDoubleClick={(event) => event.stopPropagation()}>
        {[1, 2, 3, 4, 5].map((star) => (
          <i
            key={star}
            data-lit={star <= rating || undefined}
            // The second half of a double click must not clear what the first has set.
            onClick={({ detail }) => detail < 2 && onRate?.(star === rating ? 0 : star)}
          />
        ))}
      </span>
      {ratingPending && (
        <span className="rating-pending" title={waiting}>
          <Clock />
        </span>
      )}
    </div>
  );
}
