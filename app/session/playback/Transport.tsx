import { Pause, Play, SkipBack, Square } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import type { Clock } from '../../../shared/formats/protools/clock.ts';
import { VolumeControl } from '../../listening/VolumeControl.tsx';
import { IconButton } from '../../ui/IconButton.tsx';
import { useTimeScale } from '../store.ts';
import { usePlayback, type Playback } from './playback.ts';
import { usePlayhead } from './use-playhead.ts';
import './transport.css';

export const roughMixWords =
  'What you hear is a rough mix, with clip gain, fades, volume, pan and volume automation. Plug-ins, sends and MIDI are not heard. Some fade shapes and the pan law are approximate.';

const mainButtons = {
  stopped: { icon: Play, label: 'Play the rough mix' },
  mix: { icon: Pause, label: 'Pause' },
  clip: { icon: Square, label: 'Stop listening' },
};

export function Transport({ playback, clock }: { playback: Playback; clock: Clock }): ReactNode {
  const playing = usePlayback(playback, (state) => state.playing);
  const scale = useTimeScale((state) => state.scale);
  const counter = useRef<HTMLSpanElement>(null);
  usePlayhead(playback, (position) =>
    counter.current?.replaceChildren(clock.position(position, scale)),
  );
  return (
    <div className="session-transport" role="group" aria-label="Playback">
      <IconButton icon={SkipBack} label="Go to the start" onClick={() => playback.moveTo(0)} />
      <IconButton
        {...mainButtons[playing ?? 'stopped']}
        data-main
        disabled={!playing && playback.mixer.length === 0}
        onClick={() => playback.togglePlay()}
      />
      <span ref={counter} role="timer" aria-label="Position" />
      <VolumeControl />
    </div>
  );
}
