import type { Block } from '../blocks.ts';
import * as layouts from '../layouts/mixer.ts';
import type { IoPath, PlugIn } from '../session.ts';
import { present, type SessionReader } from './session-reader.ts';

const idOf = (codes: { maker: string; product: string; variant: string }): string =>
  `${codes.maker}/${codes.product}/${codes.variant}`;

/** Some inserts name a variant that the list lacks; maker and product still tell the plug-in. */
const productOf = (id: string): string => id.slice(0, id.lastIndexOf('/'));

/** The session's plug-in list, which learns from each track where they are inserted. */
export class PlugInList {
  readonly plugIns: PlugIn[] = [];
  private readonly byId = new Map<string, PlugIn>();

  constructor(private readonly reader: SessionReader) {
    for (const { kind, details } of reader.readAll(layouts.plugInList, layouts.plugIn)) {
      if (kind === 'unused slot') continue;
      if (!details) reader.warn('A plug-in could not be read.');
      else {
        const { name, inputs, outputs, extension } = details;
        const [id, bundle] = [idOf(details), extension?.bundle || undefined];
        this.add({ name, kind: kind ?? 'unknown', id, bundle, inputs, outputs, tracks: [] });
      }
    }
  }

  readInserts(detail: Block | undefined, track: number): string[] {
    const { reader } = this;
    const inserts = reader.findAll(detail, layouts.insert);
    return present(inserts.map((block) => reader.read(layouts.insert, block))).map((codes) => {
      const plugIn = this.byId.get(idOf(codes)) ?? this.byId.get(productOf(idOf(codes)));
      plugIn?.tracks.push(track);
      reader.limits.text.spend(plugIn?.name.length ?? 0);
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

export function readIoPaths(reader: SessionReader): IoPath[] {
  return reader
    .readAll(layouts.ioPathList, layouts.ioPath)
    .map(({ name, kind = 'unknown', channels }) => ({ name, kind, channels }));
}
