import type { Block } from '../blocks.ts';
import type { Layout } from '../layouts/layout.ts';
import * as layouts from '../layouts/mixer.ts';
import { songStartTick } from '../layouts/times.ts';
import { view } from '../layouts/tracks.ts';
import type { Fader, MixerSettings, Send } from '../session.ts';
import type { ReadContext } from './arrange.ts';

const noInput = 0xffff;

const toDecibels = (tenths: number): number => Math.max(-1440, Math.min(tenths, 1440)) / 10;

/** A track's place in the mixer. Only a `.ptx` has one that is understood. */
export function readMixerSettings(
  context: ReadContext,
  detail: Block | undefined,
  panners: number,
): MixerSettings {
  const { reader } = context;
  const found =
    detail?.type === layouts.instrumentDetail.type
      ? { ...reader.read(layouts.instrumentDetail, detail), input: undefined }
      : reader.read(layouts.channelStrip, reader.find(detail, layouts.channelStrip));
  const { strip, input } = found ?? {};
  const { fader } = readOutput(
    context,
    strip?.output ?? reader.find(detail, layouts.output),
    panners,
  );
  if (!strip) return fader;
  const hasInput = strip.inputNumber !== noInput;
  return {
    ...fader,
    solo: reader.read(layouts.stripName, strip.name)?.solo,
    inactive: !strip.active,
    hidden: reader.read(view, reader.find(detail, view))?.shown === false,
    input: hasInput && input?.id ? { name: input.name, id: input.id } : undefined,
    sends: strip.sends.map(({ slot, output }): Send => {
      const { fader, preFader } = readOutput(context, output, panners);
      return { slot: 'ABCDEFGHIJ'[slot] ?? '?', preFader, ...fader };
    }),
  };
}

function readOutput(
  context: ReadContext,
  output: Block | undefined,
  panners: number,
): { fader: Fader; preFader: boolean } {
  const { reader } = context;
  const children = reader.findAll(output);
  const childOf = ({ type }: Layout): Block | undefined =>
    children.find((block) => block.type === type);
  const stored = reader.read(layouts.fader, childOf(layouts.fader));
  if (!stored) return { fader: {}, preFader: false };
  const pan = [stored.pan, stored.stereo?.rightPan ?? NaN].slice(0, panners);
  const path = reader.read(layouts.destination, childOf(layouts.destination))?.path;
  const fader = {
    volume: toDecibels(stored.extension?.tenthsOfDecibel ?? stored.limitedTenthsOfDecibel),
    pan: panners > 0 && pan.every((side) => Math.abs(side) <= 100) ? pan : undefined,
    muted: stored.muted,
    volumeAutomation: readVolumeAutomation(context, childOf(layouts.automation)),
    output: path?.id ? { name: path.name, id: path.id, active: path.active } : undefined,
  };
  return { fader, preFader: !stored.postFader };
}

function readVolumeAutomation(
  { reader, map }: ReadContext,
  block: Block | undefined,
): Fader['volumeAutomation'] {
  const { timebase, points = [] } = reader.read(layouts.automation, block) ?? {};
  const [first] = points;
  // A lone point is only the fader again.
  if (!first || points.length === 1) return undefined;
  const positionOf = (time: number, index: number): number =>
    timebase === 0 ? time : map.sampleAt(first.time - songStartTick + (index > 0 ? time : 0));
  return points
    .map(({ time, value }, index) => ({
      position: positionOf(time, index),
      volume: toDecibels(value),
    }))
    .sort((one, other) => one.position - other.position);
}
