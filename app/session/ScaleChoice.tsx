import { useId, type ReactNode } from 'react';
import type { TimeScale } from '../../shared/formats/protools/clock.ts';
import { scaleNames, useTimeScale } from './store.ts';
import './scale-choice.css';

export function ScaleChoice(): ReactNode {
  const { scale: chosen, lostScales } = useTimeScale();
  const name = useId();
  return (
    <div className="session-scales" role="radiogroup" aria-label="Time scale">
      {(Object.keys(scaleNames) as TimeScale[]).map((scale) => (
        <label key={scale}>
          <input
            type="radio"
            name={name}
            checked={scale === chosen}
            disabled={lostScales.includes(scale)}
            onChange={() => useTimeScale.setState({ scale })}
          />
          {scaleNames[scale]}
        </label>
      ))}
    </div>
  );
}
