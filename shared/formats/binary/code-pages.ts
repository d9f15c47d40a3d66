// Tells the code page of short texts, such as an album's titles, by how likely each reading is.
// Likelihood is counted as a cost in bits: a character that turns up once in 4,000 costs 12.
// General detectors, chardet among them, need far more text than an album has.

import { once } from '../../once.ts';
import { isUtf8, legacyLinesOf, wideEncodingOf } from '../text/lines.ts';
import { latinGains, latinPages } from './latin-pages.ts';
import { decodeIn, decodeNarrow } from './narrow-text.ts';

/** The bits of each character that is at all usual in a code page. */
type Costs = Map<string, number>;

const asciiBits = 5;
const unusualBits = 22;
/** For the first, everyday part of a national standard's characters. */
const usualHanBits = 12.5;
/** For a double-byte character that the end of a field cut in half. */
const cutOffBits = 16;
/** For a letter of another script that touches a Latin one, or shares a text with one. */
const mixedScriptBits = 6;
/** By how much texts must read better than as Latin, to be taken for anything else. */
const albumMarginBits = 7;
/** What it costs a text to be Latin among others that are not. */
const latinOutlierBits = 6;
/** What it costs a text to be in another code page than those around it. */
const otherOutlierBits = 24;

/** For a name that does not begin with a capital. */
const smallStartBits = 5;
/** For a spelling that a script's languages do not allow. */
const misspeltBits = 9;
/** By how much the best code page must beat the next. With less, Cradle does not guess. */
const rivalMarginBits = 5;
/** By how much Latin words must read better in another page than in Windows-1252. */
const latinMarginBits = 9;

/** How much rarer some pages are in people's tags than the others. */
const rarityBits: Partial<Record<string, number>> = {
  'windows-1253': 5,
  'windows-1255': 8,
  'windows-1256': 8,
  'windows-874': 10,
  'koi8-r': 10,
  'windows-1257': 6,
};

const maxJudgedLines = 200;

/** A sign or й without its letter in front, five consonants in a row, or a word without a vowel. */
const cyrillicMisspelling =
  /(?<!\p{L})[ыьъЬЪЫ]|[аеиоуыэюя][ыьъ]|[бвгджзклмнпрстфхцчшщ]й|[бвгджзклмнпрстфхцчшщ]{5}|(?<![а-яёіїєА-ЯЁІЇЄ])[бвгджзклмнпстфхцчшщй]{2,}(?![а-яёіїєјљњћђџ])/gu;
/** Alphabets share their bytes, so the letters' order tells more than their frequency. */
const misspellings: Partial<Record<string, RegExp>> = {
  'windows-1251': cyrillicMisspelling,
  'koi8-r': cyrillicMisspelling,
  // A sigma of the wrong form, an ending that Greek lacks, two accents, or one too far from the end.
  'windows-1253':
    /ς(?=\p{L})|(?<!\p{L})ς|(?<=\p{L})[σβγδζθκλμξπτφχψ](?![\p{L}'’.])|[άέήίόύώ](?=\p{L}{0,20}[άέήίόύώ])|[άέήίόύώ](?=(?:[^\P{L}αεηιουω]{1,4}[αεηιουω]{1,3}){3})/gu,
  // Five letters have a form of their own for the end of a word.
  'windows-1255': /[ךםןףץ](?=\p{L})|(?<=\p{L})[כמנפצ](?![\p{L}'"׳״])/gu,
  'windows-1256': /[ةى](?=\p{L})/gu,
  // Vowels and tones that need a consonant in front of them, or behind.
  'windows-874': /(?<![ก-ฮ]|\p{Mn})\p{Mn}|[เ-ไ](?![ก-ฮ])/gu,
};

const frequentChinese =
  '的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过后' +
  '作里道行所然家多么去如都同现当没动面起看天分还好小些样心她本前开但因只从想日爱情歌月花风雨梦夜' +
  '春秋海山水光星红白快乐曲音恋美女男朋友回走再见别世界相思长流明飞云忘谁等无王张李周刘陈林华东';
const frequentKorean =
  '이다는의에하고가을지기사로한리서도를어나아은자대시수그인해있게정니들라요내일만주마보여상부구제전' +
  '랑너우오미소거면없러와말날노래음무비바람별밤꿈눈물봄길간세계연화영성신동선원진모두처럼늘안녕행복' +
  '김박최조장윤집곡악년함께슬픈억추속널난네나름겨울빛달꽃친새스트드르프크터레치파타디용실명중관문방공적입할것습된';

const costsByPage = once((): Map<string, Costs> => {
  const page = (
    label: string,
    ...groups: [number, string | [number, number]][]
  ): [string, Costs] => [
    label,
    new Map(
      groups.flatMap(([bits, group]) =>
        (typeof group === 'string' ? [...group] : charactersIn(label, ...group)).map(
          (character) => [character, bits] as const,
        ),
      ),
    ),
  ];
  const cased = (bits: number, letters: string): [number, string][] => [
    [bits, letters],
    [bits + 1, letters.toUpperCase()],
  ];
  // Of two groups that hold a character, the later one counts.
  return new Map([
    page(
      'windows-1251',
      [9, '«»„“”’–—…№\xa0'],
      ...cased(9, 'шюцщэфъёіїєґўјљњћђџ'),
      ...cased(6.5, 'ыьягзбчйжх'),
      ...cased(4.2, 'оеаинтсрвлкмдпу'),
    ),
    page(
      'windows-1253',
      [9, '«»’–—…\xa0'],
      ...cased(9.5, 'ξζψϊϋ'),
      ...cased(6.5, 'δγάέόήχθωφύώβ'),
      ...cased(4.3, 'αοετνισρημπκςλυί'),
    ),
    page('windows-1255', [10, 'ץךף׳״־–'], [6.3, 'קפדסחעםגכטצןז'], [4, 'יותהמלראנשב']),
    page('windows-1256', [11, 'ءئظؤآ،؟پچژگک'], [7, 'قكأجصطخذشإضغزىث'], [4.3, 'المىيرتوةندفسعبحه']),
    page('windows-874', [11, [0xa1, 0xf9]], [7, 'คิพขวยไทปหืจำชุะูโใถ์็'], [5, 'าอรม่กเน้ดลงแัตสีบ']),
    page(
      'koi8-r',
      ...cased(9, 'шюцщэфъё'),
      ...cased(6.5, 'ыьягзбчйжх'),
      ...cased(4.2, 'оеаинтсрвлкмдпу'),
    ),
    page(
      'shift_jis',
      [8.5, [0xa6, 0xdf]],
      [17, [0x989f, 0xeaa4]],
      [usualHanBits, [0x889f, 0x9872]],
      [12, [0x8140, 0x829a]],
      [7.5, [0x829f, 0x8396]],
      [7, 'ー・、　'],
    ),
    page(
      'gbk',
      [17, [0xd8a1, 0xf7fe]],
      [14, [0xa1a1, 0xa5f6]],
      [usualHanBits, [0xb0a1, 0xd7f9]],
      [8.5, frequentChinese],
    ),
    page(
      'euc-kr',
      [19, [0xcaa1, 0xfdfe]],
      [14, [0xa1a1, 0xa3fe]],
      [12.5, [0xb0a1, 0xc8fe]],
      [7.5, frequentKorean],
    ),
    page('big5', [14.5, [0xa140, 0xa3bf]], [13.5, [0xa440, 0xc67e]], [9, frequentChinese]),
  ]);
});

/**
 * The label of the code page that `texts` are in. Undefined for Latin-1 and Windows-1252, and
 * where two pages are about as likely. `among` leaves out pages that cannot be meant.
 */
export function codePageOf(texts: Uint8Array[], among?: string[]): string | undefined {
  const telling = texts.filter((bytes) => bytes.some((byte) => byte >= 0x80));
  if (telling.length === 0) return undefined;
  const scripts = ranked(scriptGains(telling), among);
  if ((scripts[0]?.[1] ?? 0) > albumMarginBits) return clearWinner(scripts, telling);
  const latin = ranked(latinGains(telling), among);
  return (latin[0]?.[1] ?? 0) >= latinMarginBits ? clearWinner(latin, telling) : undefined;
}

/** `bytes` as text in `codePage`, that of the texts around it, unless it clearly is in another. */
export function decodeAmong(bytes: Uint8Array, codePage: string | undefined): string {
  const western = decodeNarrow(bytes);
  if (codePage && latinPages.includes(codePage)) {
    const isWestern = (latinGains([bytes]).get(codePage) ?? 0) <= -latinOutlierBits;
    return isWestern ? western : decodeIn(bytes, codePage);
  }
  const hasRun = /[^\0-\x7f]{2}/.test(western);
  if (!codePage && !hasRun && western.replace(/[\0-\x7f]/g, '').length < 3) return western;
  const own = codePage ? gainOf(bytes, codePage) + latinOutlierBits : 0;
  const others = ranked(scriptGains([bytes]));
  const isOutlier = (others[0]?.[1] ?? 0) - otherOutlierBits > Math.max(0, own - latinOutlierBits);
  // A Western name has its accents among ASCII letters, and never a row of three.
  const fits =
    own > 0 ||
    (/([^\0-\x7f])(?!\1)([^\0-\x7f])(?!\2)[^\0-\x7f]/.test(western) && !/[a-z]/i.test(western));
  const best = (isOutlier && clearWinner(others, [bytes])) || (fits && codePage);
  return best ? decodeIn(bytes, best).replace(/\ufffd$/, '') : western;
}

/** A whole text file: Unicode, or else in the code page that its lines suggest. */
export function decodeUnknown(bytes: Uint8Array): string {
  const wide = wideEncodingOf(bytes);
  if (wide ?? isUtf8(bytes)) return new TextDecoder(wide).decode(bytes);
  const codePage = codePageOf(legacyLinesOf(bytes).slice(0, maxJudgedLines));
  return decodeIn(bytes, codePage ?? 'windows-1252');
}

type Gain = [label: string, bits: number];

function scriptGains(texts: Uint8Array[]): Gain[] {
  return [...costsByPage().keys()].map((label) => {
    const each = texts.map((bytes) => Math.max(gainOf(bytes, label), -latinOutlierBits));
    return [label, each.reduce((sum, gain) => sum + gain, 0)];
  });
}

/** The best first, once the rare pages have paid for being rare. */
function ranked(gains: Iterable<Gain>, among?: string[]): Gain[] {
  return [...gains]
    .filter(([label]) => among?.includes(label) ?? true)
    .map(([label, bits]): Gain => [label, bits - (rarityBits[label] ?? 0)])
    .sort(([, a], [, b]) => b - a);
}

/** The first of `ranking`, unless another page reads `texts` otherwise and about as well. */
function clearWinner([first, ...rivals]: Gain[], texts: Uint8Array[]): string | undefined {
  if (!first) return undefined;
  const [best, bits] = first;
  const isCommonScript = !rarityBits[best] && !latinPages.includes(best);
  const isInDoubt = rivals.some(([label, its]) => {
    // Among the common scripts, a short name is read well enough without a margin.
    const margin = isCommonScript ? (rarityBits[label] ?? 0) / 2 : rivalMarginBits;
    const readsOtherwise = (bytes: Uint8Array): boolean =>
      decodeIn(bytes, label) !== decodeIn(bytes, best);
    return bits - its < margin && texts.some(readsOtherwise);
  });
  return isInDoubt ? undefined : best;
}

/** Whether `text` has a Han character that is usual in Chinese and not in Japanese, and no kana. */
export function isSurelyChinese(text: string): boolean {
  const bitsIn = (label: string, character: string): number =>
    costsByPage().get(label)?.get(character) ?? unusualBits;
  const isOnlyChinese = (character: string): boolean => {
    const japanese = bitsIn('shift_jis', character);
    // Japanese names keep many of the traditional forms, which Big5 holds.
    if (japanese === unusualBits && bitsIn('big5', character) < unusualBits) return true;
    return japanese > usualHanBits && bitsIn('gbk', character) <= usualHanBits;
  };
  const hasKana = /[\p{Script=Hiragana}\p{Script=Katakana}]/u.test(text);
  return !hasKana && (text.match(/\p{Script=Han}/gu) ?? []).some(isOnlyChinese);
}

/** How many bits better `bytes` read in a code page than as Latin. */
function gainOf(bytes: Uint8Array, label: string): number {
  const text = decodeIn(bytes, label);
  const costs = costsByPage().get(label);
  let bits = mixedScriptBits * (text.match(scriptChange)?.length ?? 0);
  const misspelling = misspellings[label];
  // A short word in capitals may well be initials, which follow no rule of spelling.
  const spelt = misspelling ? text.replace(/\p{Lu}{4,}/gu, (word) => word.toLowerCase()) : text;
  if (misspelling) {
    // The capitals of one page are often the small letters of another.
    if (/^[а-яά-ώ]/u.test(text)) bits += smallStartBits;
    bits += misspeltBits * (spelt.match(misspelling)?.length ?? 0);
    if (/[a-z]/i.test(text)) bits += mixedScriptBits;
  }
  for (let index = 0; index < spelt.length; index++) {
    const character = spelt.charAt(index);
    if (character < '\x80') bits += asciiBits;
    else if (character === '\ufffd' && index === spelt.length - 1) bits += cutOffBits;
    else bits += costs?.get(character) ?? unusualBits;
  }
  return latinBits(bytes) - bits;
}

/** Also a capital inside a word, which is how double-byte text looks in an alphabet. */
const scriptChange =
  /[A-Za-z](?=[^\P{L}A-Za-z])|[^\P{L}A-Za-z](?=[A-Za-z])|[а-яά-ώ](?=[А-ЯΆ-Ω])|[А-ЯΆ-Ω]{2}(?=[а-яά-ώ])/gu;

/** Control codes, and the signs of Windows-1252 that titles hardly ever hold. */
const unusualInLatin = new Set([
  0x81, 0x82, 0x83, 0x86, 0x87, 0x88, 0x89, 0x8b, 0x8d, 0x8f, 0x90, 0x98, 0x9b, 0x9d, 0xa4, 0xa6,
  0xa8, 0xac, 0xad, 0xaf, 0xb1, 0xb6, 0xb8,
]);

/** In Latin text, accented letters and signs mostly stand singly, or repeat as ornament. */
function latinBits(bytes: Uint8Array): number {
  return bytes.reduce((bits, byte, index) => {
    const previous = bytes[index - 1] ?? 0;
    if (byte < 0x80) return bits + asciiBits;
    if (byte === previous) return bits + 3;
    return bits + (unusualInLatin.has(byte) ? 14 : previous < 0x80 ? 7 : 9);
  }, 0);
}

/** The characters from one code to another. The national standards use only second bytes from A1. */
function charactersIn(label: string, first: number, last: number): string[] {
  const leastTrail = ['gbk', 'euc-kr'].includes(label) ? 0xa1 : 0x40;
  const characters: string[] = [];
  for (let code = first; code <= last; code++) {
    if ((code & 0xff) < leastTrail) continue;
    const text = decodeIn(
      code > 0xff ? Uint8Array.of(code >> 8, code) : Uint8Array.of(code),
      label,
    );
    if (text.length === 1 && text !== '\ufffd') characters.push(text);
  }
  return characters;
}
