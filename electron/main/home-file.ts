import * as v from 'valibot';
import type { Fault } from '../../shared/errors.ts';
import * as home from '../engine/storage/home-file.ts';
import { log } from './log.ts';

/** A small home file that the window holds in memory, and saves after each change. */
export class HomeFile<Values extends object> {
  values: Values;
  /** What was wrong with the file at the start. */
  readonly faults: Fault[];
  /** Settles when every change so far is on disk. */
  saved = Promise.resolve();
  readonly #file: home.HomeFile<Values>;

  /** `schema` must give a default for every field. */
  constructor(name: string, schema: v.GenericSchema<unknown, Values>, version: number) {
    const empty = v.parse(schema, {});
    this.#file = { name, kind: 'irreplaceable', holds: 'settings', version, schema, empty };
    ({ value: this.values, faults: this.faults } = home.loadHomeFileNow(this.#file));
  }

  /** Only these fields are written, so a file that could not be read at the start loses nothing. */
  change(values: Partial<Values>): void {
    this.values = { ...this.values, ...values };
    this.saved = home
      .updateHomeFile(this.#file, (stored) => ({ ...stored, ...values }))
      .then(
        () => undefined,
        (error: unknown) => log(`Could not save ${this.#file.name}`, error),
      );
  }
}
