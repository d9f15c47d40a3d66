import type { Block } from '../blocks.ts';
import * as layouts from '../layouts/mixer.ts';
import type { IoPath, Mix, PlugIn } from '../session.ts';
import { present, type Source } from './source.ts';

const idOf = (codes: { maker: string; product: string; variant: string }): string =>
  `${codes.maker}/${codes.product}/${codes.variant}`;

/** Some inserts name a variant that the list lacks; maker and product still tell the plug-in. */
const productOf = (id: string): string => id.slice(0, id.lastIndexOf('/'));

const toDecibels = (tenths: number): number => Math.max(tenths, -1440) / 10;

/** The session's plug-in list, which learns from each track where they are inserted. */
export class PlugInList {
  readonly plugIns: PlugIn[] = [];
  private readonly byId = new Map<string, PlugIn>();

  constructor(private readonly source: Source) {
    for (const { kind, details } of present(source.readList(layouts.plugInList, layouts.plugIn))) {
      if (kind === 'unused slot') continue;
      if (!details) source.warn('A plug-in could not be read.');
      else {
        const { name, inputs, outputs, extension } = details;
        const [id, bundle] = [idOf(details), extension?.bundle || undefined];
        this.add({ name, kind: kind ?? 'unknown', id, bundle, inputs, outputs, tracks: [] });
      }
    }
  }

  readInserts(detail: Block | undefined, track: number): string[] {
    const { source } = this;
    const inserts = source.findAll(detail, layouts.insert);
    return present(inserts.map((block) => source.read(layouts.insert, block))).map((codes) => {
      const plugIn = this.byId.get(idOf(codes)) ?? this.byId.get(productOf(idOf(codes)));
      plugIn?.tracks.push(track);
      source.budget.text.spend(plugIn?.name.length ?? 0);
      return plugIn?.name ?? `Unknown (${idOf(codes)})`;
    });
  }

  private add(plugIn: PlugIn): void {
    this.plugIns.push(plugIn);
    for (const id of [plugIn.id, productOf(plugIn.id)]) {
      if (!this.byId.has(id)) this.byId.set(id, plugIn);
    }
  }
}

export function readIoPaths(source: Source): IoPath[] {
  return present(source.readList(layouts.ioPathList, layouts.ioPath)).map(
    ({ name, kind = 'unknown', channels }) => ({ name, kind, channels }),
  );
}

export function readMix(source: Source, detail: Block | undefined, panners: number): Mix {
  const children = source.findAll(source.find(detail, layouts.output));
  const childOf = ({ type }: { type: number }): Block | undefined =>
    children.find((block) => block.type === type);
  const fader = source.read(layouts.fader, childOf(layouts.fader));
  if (!fader) return {};
  const automation = source.read(layouts.automation, childOf(layouts.automation));
  const points = automation?.timebase === 0 ? (automation.points ?? []) : [];
  const pan = [fader.pan, fader.stereo?.rightPan ?? NaN].slice(0, panners);
  return {
    volume: toDecibels(fader.tenthsOfDecibel),
    pan: panners > 0 && pan.every((side) => Math.abs(side) <= 100) ? pan : undefined,
    // A lone point is only the fader again.
    volumeAutomation:
      points.length > 1
        ? points.map(({ sample, value }) => ({ position: sample, volume: toDecibels(value) }))
        : undefined,
  };
}
