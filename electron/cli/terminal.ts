import { eastAsianWidth } from 'get-east-asian-width';
import { describeFault, type Fault, type Fix } from '../../shared/errors.ts';
import { isAscii } from '../../shared/names.ts';

// Control characters and direction overrides in a title must not drive the terminal.
const unsafe = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export function printable(text: string): string {
  return text.replace(unsafe, '\ufffd');
}

let isQuiet = false;

/** From now on only failures are printed, and JSON where that was asked for. */
export function setQuiet(quiet: boolean): void {
  isQuiet = quiet;
}

export function showsProgress(): boolean {
  return !isQuiet && process.stderr.isTTY;
}

/** A result, on standard output. */
export function print(lines: string[]): void {
  if (!isQuiet && lines.length > 0) process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

/** A message, on standard error. */
export function say(message: string): void {
  if (!isQuiet) process.stderr.write(`${printable(message)}\n`);
}

const commandsForFixes: Record<Fix, string> = { 'set-up': 'init', repair: 'check --repair' };

/** Names a failure and makes the command exit with 1. */
export function fail(fault: Fault): void {
  const hint = fault.fix ? ` (cradle ${commandsForFixes[fault.fix]})` : '';
  process.stderr.write(`cradle: ${printable(describeFault(fault))}${hint}\n`);
  process.exitCode = 1;
}

/** Lines up rows in columns. */
export function columns(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(cell))));
  }
  return rows.map((row) =>
    row
      .map(
        (cell, column) =>
          cell + ' '.repeat(Math.max(0, Math.min(widths[column] ?? 0, 48) - widthOf(cell))),
      )
      .join('  ')
      .trimEnd(),
  );
}

/** East Asian characters and emoji take two columns, and accents none. */
function widthOf(text: string): number {
  if (isAscii(text)) return text.length;
  const letters = [...text.normalize().replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '')];
  return letters.reduce((sum, letter) => sum + eastAsianWidth(letter.codePointAt(0) ?? 0), 0);
}
