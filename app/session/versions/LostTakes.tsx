import { Headphones, Square } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { LostTake } from '../../../shared/formats/protools/opened.ts';
import { channelsName, formatDate, formatLength } from '../../../shared/formats/protools/words.ts';
import { countOf } from '../../../shared/units.ts';
import { call } from '../../bridge.ts';
import { IconButton } from '../../ui/IconButton.tsx';
import { fileName } from '../../ui/paths.ts';
import { attempt, complain } from '../../ui/toasts.ts';
import { openSpeakers } from '../playback/speakers.ts';
import { SoundStream } from '../playback/stream.ts';

/** Plays a take to its end, or until the returned function is called. */
function play({ path, sampleRate, length }: LostTake, onEnd: () => void): () => void {
  const speakers = openSpeakers(sampleRate, onEnd);
  const read = async (start: number, frames: number): Promise<Float32Array> => {
    const { samples, faults } = await call('renderTake', { path, start, frames });
    faults.forEach(complain);
    return samples;
  };
  const stream = new SoundStream(speakers.input, { start: 0, end: length, read });
  attempt(stream.play().finally(onEnd));
  return () => {
    stream.stop();
    speakers.close();
  };
}

interface Props {
  takes: LostTake[];
  /** The path of the version that lacks them. */
  since: string;
  areDatesDoubtful: boolean;
}

export function LostTakes({ takes, since, areDatesDoubtful }: Props): ReactNode {
  const [playing, setPlaying] = useState<{ take: LostTake }>();
  useEffect(() => {
    const end = (): void => setPlaying((now) => (now === playing ? undefined : now));
    return playing && play(playing.take, end);
  }, [playing]);
  if (takes.length === 0) return null;
  return (
    <section className="session-takes" aria-label="Lost takes">
      <h2>
        {countOf(takes.length, 'recording is', 'recordings are')} {areDatesDoubtful && 'perhaps '}
        newer than {fileName(since)}, and not in it
      </h2>
      <ul>
        {takes.map((take) => {
          const { path, name, recordedAt, length, sampleRate, channels, timecode } = take;
          const isOn = playing?.take === take;
          return (
            <li key={path}>
              <IconButton
                icon={isOn ? Square : Headphones}
                label={`${isOn ? 'Stop' : 'Listen to'} ${name}`}
                onClick={() => setPlaying(isOn ? undefined : { take })}
              />
              <span className="truncate" title={path}>
                {name}
              </span>
              <span className="soft">
                {[
                  formatDate(recordedAt),
                  `${channelsName(channels)}, ${formatLength(length, sampleRate)}`,
                  timecode && `belongs at ${timecode}`,
                ]
                  .filter(Boolean)
                  .join(' · ')}
              </span>
            </li>
          );
        })}
      </ul>
    </section>
  );
}
