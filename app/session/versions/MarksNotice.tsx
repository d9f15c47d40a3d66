import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../../ui/IconButton.tsx';
import { fileName } from '../../ui/paths.ts';
import { markColours } from '../timeline/draw-marks.ts';
import { clearMarks, type Marks } from './store.ts';
import './versions.css';

const legend = [
  ['Added', markColours.added, 'solid'],
  ['Changed', markColours.changed, 'solid'],
  ['Was here', markColours.gone, 'dashed'],
];

export function MarksNotice({ marks }: { marks: Marks }): ReactNode {
  return (
    <div className="session-toolbar session-marks" role="status">
      <span className="count truncate">Changes since {fileName(marks.before)} are marked.</span>
      {legend.map(([name, colour, line]) => (
        <span key={name}>
          <i style={{ border: `2px ${line} var(--${colour})` }} /> {name}
        </span>
      ))}
      <IconButton icon={X} label="Stop marking changes" onClick={clearMarks} />
    </div>
  );
}
