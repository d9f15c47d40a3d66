import type { ReactNode } from 'react';

/** Follows a value that nobody has checked against Pro Tools. */
export function Unverified(): ReactNode {
  return (
    <span
      className="session-unverified"
      role="img"
      aria-label="unverified"
      title="Unverified: never checked against Pro Tools"
    >
      ?
    </span>
  );
}
