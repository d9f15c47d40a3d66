import { InvalidArgumentError } from 'commander';
import { bitrates } from '../../shared/audio-format.ts';

export function parseBitrate(text: string): number {
  const rate = bitrates.find((rate) => String(rate) === text);
  if (!rate) throw new InvalidArgumentError(`Choose from ${bitrates.join(', ')}.`);
  return rate;
}

export function parseStars(text: string): number {
  if (!/^[0-5]$/.test(text)) throw new InvalidArgumentError('Give 0 (none) to 5.');
  return Number(text);
}

export function parseTagNumber(text: string): number {
  if (!/^\d{1,4}$/.test(text)) throw new InvalidArgumentError('Give a number from 0 to 9999.');
  return Number(text);
}

/** People count from 1; the engine counts from 0. */
export function parsePosition(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Give a place, counted from 1.');
  return Math.max(0, Number(text) - 1);
}

export function parseSerial(text: string): number {
  if (!/^[0-9a-f]{4}-?[0-9a-f]{4}$/i.test(text)) {
    throw new InvalidArgumentError('Give eight hexadecimal digits, such as 089F9EFF.');
  }
  return parseInt(text.replace('-', ''), 16);
}

export function parseName(text: string): string {
  if (!text.trim()) throw new InvalidArgumentError('Give a name.');
  return text;
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
