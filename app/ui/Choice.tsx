import type { ComponentProps, ReactNode } from 'react';

interface Props extends ComponentProps<'input'> {
  label: string;
  detail?: string;
  picture?: ReactNode;
}

/** A radio button, or with `type` a checkbox, with its explanation. */
export function Choice({ label, detail, picture, ...input }: Props): ReactNode {
  return (
    <label className="choice">
      <input type="radio" {...input} />
      {picture}
      <span>
        {label}
        {detail && <small>{detail}</small>}
      </span>
    </label>
  );
}
