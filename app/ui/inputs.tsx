import { useState, type ComponentProps, type ReactNode } from 'react';

interface SelectProps<Value extends string> extends ComponentProps<'select'> {
  /** The name of each value. */
  options: Record<Value, string>;
  value: Value;
  onChoose(value: Value): void;
}

export function Select<Value extends string>(props: SelectProps<Value>): ReactNode {
  const { options, onChoose, ...select } = props;
  return (
    <select
      className="input"
      onChange={({ target }) => onChoose(target.value as Value)}
      {...select}
    >
      {Object.entries<string>(options).map(([value, name]) => (
        <option key={value} value={value}>
          {name}
        </option>
      ))}
    </select>
  );
}

interface NumberProps extends ComponentProps<'input'> {
  value: number;
  onNumber(value: number): void;
}

/** For a whole number from 0. It may be emptied while the user types another. */
export function NumberInput({ value, onNumber, ...input }: NumberProps): ReactNode {
  const [isEmpty, setEmpty] = useState(false);
  return (
    <input
      className="input number-input"
      type="number"
      required
      min={0}
      value={isEmpty && value === 0 ? '' : value}
      onChange={({ target }) => {
        setEmpty(target.value === '');
        onNumber(Number(target.value));
      }}
      {...input}
    />
  );
}
