import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import './page-header.css';

interface Props {
  picture: ReactNode;
  title: string;
  /** Shown under the pointer, in place of the whole title. */
  tooltip?: string;
  /** Those that do not apply are left out. */
  facts: (string | false | undefined)[];
  children?: ReactNode;
}

export function PageHeader({ picture, title, tooltip = title, facts, children }: Props): ReactNode {
  return (
    <header className="page-head">
      {picture}
      <div className="page-title">
        <h1 className="truncate" title={tooltip}>
          {title}
        </h1>
        <p className="soft truncate">
          {facts.filter(Boolean).map((fact, index) => (
            <span key={index}>
              {index > 0 && ' · '}
              <bdi>{fact}</bdi>
            </span>
          ))}
        </p>
      </div>
      {children}
    </header>
  );
}

type ToolProps = ComponentProps<'button'> & { icon: LucideIcon; label: string };

/** A button of the header. In a narrow window it is only its icon. */
export function Tool({ icon: Icon, label, ...button }: ToolProps): ReactNode {
  return (
    <button className="button tool" aria-label={label} title={label} {...button}>
      <Icon /> <span>{label}</span>
    </button>
  );
}
