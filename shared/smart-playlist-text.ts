// A smart playlist's rule as it is typed on the command line: field, test and value.
import * as v from 'valibot';
import {
  dateFields,
  dateTests,
  numberFields,
  numberTests,
  ruleSchema,
  textFields,
  textTests,
  type Rule,
} from './smart-playlist.ts';

const symbols: Record<string, string> = {
  '=': 'is',
  '!=': 'is-not',
  '>=': 'at-least',
  '<=': 'at-most',
};

const choices = (words: readonly string[]): string =>
  words.join('|').replace('albumArtist', 'album-artist');

export const ruleHelp =
  `Give "${choices(textFields)} ${choices(textTests)} TEXT", ` +
  `"${choices(numberFields)} ${choices(numberTests)} NUMBER" or ` +
  `"${choices(dateFields)} ${choices(dateTests)} DAYS".`;

/** Undefined if `text` is no rule. */
export function parseRule(text: string): Rule | undefined {
  const [, name = '', word = '', value = ''] =
    /^\s*([a-z-]+)(?:\s+|(?=[!<>=]))([a-z-]+(?!\S)|[!<>]?=)(.*)$/is.exec(text) ?? [];
  const field = /^album-?artist$/i.test(name) ? 'albumArtist' : name.toLowerCase();
  const number = Number(/^\s*(\d+)(\s*days?)?\s*$/.exec(value)?.[1]);
  const test = symbols[word] ?? word.toLowerCase();
  const rule = v.safeParse(ruleSchema, { field, test, text: value.trim(), number, days: number });
  return rule.success ? rule.output : undefined;
}
