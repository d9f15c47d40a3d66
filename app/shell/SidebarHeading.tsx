import type { ComponentProps, ReactNode } from 'react';
import { IconButton } from '../ui/IconButton.tsx';

type ButtonProps = ComponentProps<typeof IconButton>;

export function SidebarHeading({ title, ...button }: ButtonProps & { title: string }): ReactNode {
  return (
    <div className="side-heading">
      <h2>{title}</h2>
      <IconButton {...button} />
    </div>
  );
}

/** A row that does something instead of leading somewhere. */
export function SidebarAction({ icon: Icon, label, ...button }: ButtonProps): ReactNode {
  return (
    <li className="side-item">
      <button className="side-row side-action" {...button}>
        <Icon /> <span className="truncate">{label}</span>
      </button>
    </li>
  );
}
