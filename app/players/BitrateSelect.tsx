import type { ComponentProps, ReactNode } from 'react';
import { bitrates } from '../../shared/audio-format.ts';

interface Props extends Omit<ComponentProps<'select'>, 'value'> {
  /** Null keeps each file's own rate. */
  value: number | null;
  onChoose(bitrate: number | null): void;
}

export function BitrateSelect({ value, onChoose, ...select }: Props): ReactNode {
  return (
    <select
      className="input"
      value={value ?? ''}
      onChange={(event) => onChoose(Number(event.target.value) || null)}
      {...select}
    >
      <option value="">Keep the original</option>
      {bitrates.map((rate) => (
        <option key={rate} value={rate}>
          {rate} kbit/s, {Math.round(rate * 0.45)} MB an hour
        </option>
      ))}
    </select>
  );
}
