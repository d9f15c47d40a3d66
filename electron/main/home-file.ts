import { readFileSync } from 'node:fs';
import * as v from 'valibot';
import { toFault } from '../../shared/errors.ts';
import { replaceHomeFile } from '../engine/storage/new-file.ts';
import { decodeVersioned } from '../engine/storage/versioned.ts';
import { log } from './log.ts';

/** A small JSON file that the window keeps between runs. A newer Cradle's is left as it is. */
export class HomeFile<Values extends object> {
  values: Values;
  /** Settles when every change so far is on disk. */
  saved = Promise.resolve();
  readonly #file: string;
  readonly #version: number;
  readonly #writable: boolean = true;

  /** `schema` must give a default for every field. */
  constructor(file: string, schema: v.GenericSchema<unknown, Values>, version: number) {
    this.#file = file;
    this.#version = version;
    try {
      // An editor may have put a byte order mark in front.
      const text = readFileSync(file, 'utf8').trimStart();
      this.values = decodeVersioned(Buffer.from(text), schema, version);
    } catch (error) {
      this.values = v.parse(schema, {});
      // One that cannot be read just now may be a newer Cradle's too.
      this.#writable = ['not-found', 'damaged'].includes(toFault(error).code);
    }
  }

  change(values: Partial<Values>): void {
    this.values = { ...this.values, ...values };
    if (!this.#writable) return;
    const text = (): string => JSON.stringify({ version: this.#version, ...this.values }, null, 2);
    this.saved = this.saved
      .then(() => replaceHomeFile(this.#file, text()))
      .catch((error: unknown) => log(`Could not save ${this.#file}`, error));
  }
}
