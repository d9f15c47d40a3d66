import type { Block } from '../blocks.ts';
import type { Layout } from '../layouts/layout.ts';
import * as layouts from '../layouts/mixer.ts';
import { songStartTick } from '../layouts/times.ts';
import { view } from '../layouts/tracks.ts';
import { areNoise } from '../overwritten.ts';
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
  const output = strip?.output ?? reader.find(detail, layouts.output);
  const { fader } = readOutput(context, output, panners) ?? {};
  if (!strip) return { ...fader };
  const shown = reader.read(view, reader.find(detail, view))?.shown;
  const hasInput = strip.inputNumber !== noInput;
  return {
    ...fader,
    solo: reader.read(layouts.stripName, strip.name)?.solo,
    inactive: !strip.active,
    hidden: shown === undefined && reader.isDamaged ? undefined : shown === false,
    input: hasInput && input?.id ? { name: input.name, id: input.id } : undefined,
    sends: strip.sends.flatMap(({ slot, output }): Send[] => {
      const send = readOutput(context, output, panners);
      const name = 'ABCDEFGHIJ'[slot] ?? '?';
      return send ? [{ slot: name, preFader: send.preFader, ...send.fader }] : [];
    }),
  };
}

function readOutput(
  context: ReadContext,
  output: Block | undefined,
  panners: number,
): { fader: Fader; preFader: boolean } | undefined {
  const { reader } = context;
  const children = reader.findAll(output);
  // A hole before it may hide the first of a type: the volume's automation, and not the mute's.
  const childOf = ({ type }: Layout): Block | undefined => {
    const child = children.find((block) => block.type === type);
    return child && !reader.holes.overlap(output?.offset ?? 0, child.offset) ? child : undefined;
  };
  const stored = reader.read(layouts.fader, childOf(layouts.fader));
  if (!stored) return undefined;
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
  { reader, map, knowsTicks }: ReadContext,
  block: Block | undefined,
): Fader['volumeAutomation'] {
  const { timebase, points = [] } = reader.read(layouts.automation, block) ?? {};
  const [first] = points;
  // A lone point is only the fader again.
  if (!block || !first || points.length === 1 || (timebase !== 0 && !knowsTicks)) return undefined;
  if (areNoise(points.slice(1).map(({ time, value }) => [time, value / 10])))
    return void reader.reject(layouts.automation, block);
  const positionOf = (time: number, index: number): number =>
    timebase === 0 ? time : map.sampleAt(first.time - songStartTick + (index > 0 ? time : 0));
  return points
    .map(({ time, value }, index) => ({
      position: positionOf(time, index),
      volume: toDecibels(value),
    }))
    .sort((one, other) => one.position - other.position);
}
