import { useId, type ReactNode } from 'react';
import type { TimeScale } from '../../shared/formats/protools/clock.ts';
import { useTimeScale } from './store.ts';

const scales: [TimeScale, string][] = [
  ['time', 'Min:Sec'],
  ['timecode', 'Timecode'],
  ['bars', 'Bars'],
  ['samples', 'Samples'],
];

export function ScaleChoice(): ReactNode {
  const chosen = useTimeScale((state) => state.scale);
  const name = useId();
  return (
    <div className="session-scales" role="radiogroup" aria-label="Time scale">
      {scales.map(([scale, label]) => (
        <label key={scale}>
          <input
            type="radio"
            name={name}
            checked={scale === chosen}
            onChange={() => useTimeScale.setState({ scale })}
          />
          {label}
        </label>
      ))}
    </div>
  );
}
