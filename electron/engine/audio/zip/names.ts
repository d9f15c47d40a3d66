import type { Entry } from 'yauzl';
import { codePageOf } from '../../../../shared/formats/binary/code-pages.ts';
import { isUtf8 } from '../../../../shared/formats/text/lines.ts';

/** For other alphabets Windows writes a DOS code page, which cannot be told from these. */
const pagesOfZips = ['windows-1251', 'shift_jis', 'gbk', 'euc-kr', 'big5'];
const utf8Flag = 0x800;
export const unicodePathField = 0x7075;
const [fileTypeBits, linkType] = [0xf000, 0xa000];

/** The files among `entries`. Their names are only ever shown and compared, never written to. */
export async function entriesByName(entries: Entry[]): Promise<Map<string, Entry>> {
  const { default: yauzl } = await import('yauzl');
  const isMarked = ({ generalPurposeBitFlag, extraFields }: Entry): boolean =>
    Boolean(generalPurposeBitFlag & utf8Flag) ||
    extraFields.some(({ id }) => id === unicodePathField);
  const unmarked = entries.filter((entry) => !isMarked(entry)).map((entry) => entry.fileNameRaw);
  const codePage = codePageOfNames(unmarked);
  const decoder = codePage && new TextDecoder(codePage);

  const files = new Map<string, Entry>();
  let repeats = 1;
  for (const entry of entries) {
    const { generalPurposeBitFlag: flags, fileNameRaw, extraFields } = entry;
    const written =
      decoder && !isMarked(entry)
        ? decoder.decode(fileNameRaw)
        : yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
    const name = withoutWaysOut(written);
    if (!name || /[\\/]$/.test(written) || isLink(entry)) continue;
    let free = name;
    while (files.has(free)) free = name.replace(/(\.[^./]*)?$/, ` (${++repeats})$&`);
    files.set(free, entry);
  }
  return files;
}

/**
 * The format says code page 437, but macOS writes UTF-8 without saying so, and Windows the DOS
 * code page of its language. Undefined stands for 437.
 */
function codePageOfNames(names: Uint8Array[]): string | undefined {
  if (names.every(isUtf8)) return 'utf-8';
  // In pieces, since a Latin extension or folder says nothing of the script of a title.
  const words = names
    .flatMap((name) => Buffer.from(name).toString('latin1').split(/[/.]/))
    .map((word) => Buffer.from(word, 'latin1'));
  const isDosCyrillic =
    words.every((word) => word.every((byte) => byte < 0xb0 || (byte >= 0xe0 && byte <= 0xf7))) &&
    codePageOf(
      words.map((word) => word.map(dosToWindowsCyrillic)),
      pagesOfZips,
    ) === 'windows-1251';
  return isDosCyrillic ? 'ibm866' : codePageOf(words, pagesOfZips);
}

/** Code page 866 has the alphabet in two runs, which Windows-1251 has in one. */
function dosToWindowsCyrillic(byte: number): number {
  if (byte < 0x80) return byte;
  if (byte >= 0xf0) return byte % 2 === 0 ? 0xa8 : 0xb8;
  return byte + (byte < 0xb0 ? 0x40 : 0x10);
}

function withoutWaysOut(path: string): string {
  return path
    .replace(/^[a-z]:(?=[\\/])/i, '')
    .split(/[\\/]/)
    .filter((name) => !['', '.', '..'].includes(name))
    .join('/');
}

/** Unix zips keep the file's mode in the upper half of these attributes. */
function isLink({ externalFileAttributes }: Entry): boolean {
  return ((externalFileAttributes >>> 16) & fileTypeBits) === linkType;
}
