import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { cradleHome } from '../engine/home.ts';
import { replaceHomeFile } from '../engine/storage/new-file.ts';
import { log } from './log.ts';

const version = 1;
const whole = v.pipe(v.number(), v.integer());

// Each field falls back alone, so one bad value does not lose the others.
const schema = v.object({
  bounds: v.fallback(
    v.optional(v.object({ x: whole, y: whole, width: whole, height: whole })),
    undefined,
  ),
  maximized: v.fallback(v.boolean(), false),
  folders: v.fallback(
    v.array(v.object({ path: v.string(), kind: v.picklist(['folder', 'demo']) })),
    [],
  ),
  library: v.fallback(v.optional(v.string()), undefined),
  sessions: v.fallback(v.array(v.string()), []),
});

type Values = v.InferOutput<typeof schema>;

/** What the window remembers between runs. A newer Cradle's file is left as it is. */
export class Preferences {
  values: Values;
  /** Settles when every change so far is on disk. */
  saved = Promise.resolve();
  readonly #file: string;
  readonly #newer: boolean;

  constructor(file = join(cradleHome(), 'window.json')) {
    const stored = readObject(file);
    this.#file = file;
    this.#newer = Number(stored.version) > version;
    this.values = v.parse(schema, this.#newer ? {} : stored);
  }

  change(values: Partial<Values>): void {
    this.values = { ...this.values, ...values };
    if (this.#newer) return;
    this.saved = this.saved
      .then(() => replaceHomeFile(this.#file, JSON.stringify({ version, ...this.values }, null, 2)))
      .catch((error: unknown) => log('Could not save preferences', error));
  }
}

function readObject(file: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(readFileSync(file, 'utf8').replace(/^\ufeff/, '')) };
  } catch {
    return {};
  }
}
