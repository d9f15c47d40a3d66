import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import './tile.css';

export function IconTile({ icon: Icon }: { icon: LucideIcon }): ReactNode {
  return (
    <span className="tile">
      <Icon />
    </span>
  );
}
