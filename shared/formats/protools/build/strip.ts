import { Writer } from '../../binary/writer.ts';
import * as mixer from '../layouts/mixer.ts';
import { innerName } from '../layouts/tracks.ts';
import { uniqueId } from '../layouts/values.ts';
import type { BlockWriter } from './block-writer.ts';
import type { TrackDraft } from './draft.ts';

type StripDraft = Parameters<typeof mixer.channelStrip.body.write>[1];

/** A unique id that is the same for the same name. */
export function idOf(name: string): string {
  const hash = [...name].reduce((sum, letter) => (sum * 131 + letter.charCodeAt(0)) % 2 ** 40, 7);
  return `2a${hash.toString(16).padStart(22, '0')}`;
}

/** The track's id follows its name. */
export function innerNameOf(out: BlockWriter, layout: typeof innerName, name: string): Uint8Array {
  const id = new Writer(out.order);
  uniqueId.write(id, idOf(name));
  return out.block(layout, { name }, { rest: [id.finish()] });
}

export function stripOf(out: BlockWriter, track: TrackDraft, inserts: Uint8Array[]): StripDraft {
  const { name, solo = false, inactive, input, sends = [] } = track;
  return {
    strip: {
      name: out.block(mixer.stripName, { name: innerNameOf(out, innerName, name), solo }),
      inputNumber: input ? 0 : 0xffff,
      active: !inactive,
      inserts: out.block(mixer.insertSlots, {}, { rest: inserts }),
      output: buildOutput(out, track),
      sends: sends.map((send, slot) => ({ slot, output: buildOutput(out, send) })),
    },
    input: { name: input, id: input && idOf(input) },
  };
}

function buildOutput(
  out: BlockWriter,
  draft: Partial<TrackDraft> & { preFader?: boolean },
): Uint8Array {
  const { volume = 0, stereo, pan = stereo ? -100 : 0, rightPan = 100, output = 'Main' } = draft;
  const tenthsOfDecibel = Math.round(volume * 10);
  const fader = out.block(mixer.fader, {
    postFader: !draft.preFader,
    limitedTenthsOfDecibel: Math.min(tenthsOfDecibel, 60),
    muted: draft.muted,
    pan,
    stereo: { rightPan },
    extension: { tenthsOfDecibel },
  });
  const path = { active: true, id: idOf(output), name: output };
  const points = (draft.volumeAutomation ?? []).map((point) => ({
    time: point.position,
    value: Math.round(point.volume * 10),
  }));
  const rest = [
    fader,
    out.block(mixer.destination, { path }),
    out.block(mixer.automation, { points }),
  ];
  return out.block(mixer.output, {}, { rest });
}
