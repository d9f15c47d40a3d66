// The code pages that a user can name for a folder whose tags Cradle reads wrongly.
import { CradleError } from '../../errors.ts';

/** The keys are `TextDecoder`'s labels. They are stored, and so must stay. */
export const codePageNames = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1257': 'Baltic',
  'windows-1254': 'Turkish',
  'windows-1253': 'Greek',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic (KOI8-R)',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-874': 'Thai',
  'windows-1258': 'Vietnamese',
  shift_jis: 'Japanese',
  gbk: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
  'iso-8859-2': 'Central European (ISO)',
  macintosh: 'Western European (Mac)',
} as const;

export type CodePage = keyof typeof codePageNames;

export const codePages = Object.keys(codePageNames) as CodePage[];

/** By the id of a folder, where `''` is the whole library. The nearest folder above a file counts. */
export type NamedCodePages = Record<string, CodePage>;

const numbers: Record<string, CodePage> = {
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
};

/** What a user typed, such as "greek", "1253", "cp1253" or "Windows-1253". Throws for anything else. */
export function parseCodePage(text: string): CodePage {
  const plain = (name: string): string => name.toLowerCase().replace(/^(windows|cp)|[^a-z\d]/g, '');
  const isMeant = (page: CodePage): boolean =>
    [page, codePageNames[page]].some((name) => plain(name) === plain(text)) ||
    numbers[plain(text)] === page;
  const found = codePages.find(isMeant);
  if (found) return found;
  const known = codePages.map((page) => `${page} (${codePageNames[page]})`);
  throw new CradleError('invalid', `Cradle knows no code page called “${text}”.`, {
    remedy: `Name one of these: ${known.join(', ')}.`,
  });
}
