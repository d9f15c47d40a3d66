// Tells Windows-1250, 1254 and 1257 from Windows-1252. All four hold Latin letters, so what tells
// them apart is whether the words, read in a page, are spelt as one of its languages spells.
import { once } from '../../once.ts';
import { decodeIn, narrowBytesOf } from './narrow-text.ts';

export const western = 'windows-1252';

/**
 * For each language: a pattern for its accented letters where they usually stand, and all that it
 * has. In the patterns V stands for a vowel and C for a consonant, and a text is a word in lower case.
 */
const spellings: Record<string, [usual: string, all: string][]> = {
  [western]: [
    [
      'é|à$|è(?=C+(e|$))|ê(?=[lmnptv]|ch)|[âîôû](?=C)|ç(?=[aou])|(?<=V)[ëï]|œ(?=[uil])|où',
      'àâçèéêëîïôùûüœÿæ',
    ],
    ['[äöü]|(?<=V)ß', 'äöüßé'],
    ['[áéíóú]|(?<=V)ñ(?=V)|^[¡¿]|(?<=g)ü', 'áéíñóúüºª'],
    ['[áéíóú]|ç(?=[aouãõ])|ã(?=[oes]|$)|õ(?=e)|[âêô](?=[mns]|$)|^às?$', 'áàâãçéêíóôõúüºª'],
    ['[àèéìòù]$', 'àèéìòù'],
    ['[àèò](?=C|$)(?<!V.)|[éíóú]|ç(?=[aou]|$)|(?<=V)[ïü]|(?<=l)·', 'àçèéíïòóúü'],
    ['[åäö]', 'åäöé'],
    ['[åæø](?<!V.)(?![aiou])', 'åæøéòôê'],
    ['[áéíóúö]|æ(?<!V.)|ý(?<=C.)|(?<=V|[rgf])ð|^þ(?=V|[rvj])', 'áéíóúýöæøðþ'],
    ['[ëç]|(?<=V)ï|ê(?=[rle]|$)', 'ëçïêéôûè'],
    ['(?<=^|C|e)[àèìòù](?=C|i)|ì(?=o)', 'àèìòùéó'],
    // Its õ is Hungarian's ő, so it counts only for a whole album.
    ['[äöüõ]', 'äöüõšž'],
  ],
  'windows-1250': [
    [
      '[áéíšž]|(?<=C)[ýů](?!V)|^ú|(?<=[bdfmnptv])ě(?!V)|[čř](?=V|(?<=V.)|(?<=^.)[tl])|(?<=V|[sš])[ďťň](?![eiíě])',
      'áčďéěíňóřšťúůýž',
    ],
    [
      '[áéíúšž]|(?<=C)[ýô](?!V)|č(?=V|(?<=V.)|(?<=^.)[tl])|(?<=V|[sš])[ďťň](?![eií])|ľ(?=[aouú]|(?<=V.))',
      'áäčďéíĺľňóôŕšťúýž',
    ],
    [
      'ó|(?<=C|i)[ąę](?!V)|[łż](?=V|(?<=V.))|ś(?=[cćlmnprw]|$)|(?<=V|[śź])ć(?!V)|(?<=V)ń(?!V)|ź(?!V)',
      'ąćęłńóśźż',
    ],
    ['[áéíóöúü]|(?<=^|C)[őű](?!e(s|$))', 'áéíóöőúüű'],
    ['[šž]|[čć](?=V|(?<=V.)|n|(?<=^.)[lr])|đ(?=V)', 'čćđšž'],
    ['ă(?![oe])|â|^î|[şţ](?=V|(?<=V.)|t)', 'ăâîşţ'],
  ],
  'windows-1254': [['[çöüş]|ı(?![aeiou])(?<![aeiou].)|(?<=V)ğ|\\u0307', 'çğıöşüâîû']],
  'windows-1257': [
    ['[šž]|č(?=i)|(?<=C|i)[ėū](?!V)|(?<=C|i)[ąęų](?=s?$)|(?<!V)į', 'ąčęėįšųūž'],
    ['[šž]|[āēīū](?!V)|[čģķļņ](?=V|(?<=V.))', 'āčēģīķļņšūž'],
  ],
};

export const latinPages = Object.keys(spellings).filter((label) => label !== western);

const usualBits = 5;
const possibleBits = 11;
const foreignBits = 19;
/** What a word of another Western language costs, since albums mix those freely. */
const loanBits = 4;

const vowels = 'aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýœăąęěőůűıāēėīįūų';
const signs = /[^\0-\x7f\p{L}]/u;
/** These may stand beside a word in any language. */
const punctuation = /[\0-@[-`{-\x7f’‘“”„«»–—…´°©®™•\xa0]+/;

interface Language {
  page: string;
  usual: RegExp;
  all: string;
}

const languages = once((): Language[] =>
  Object.entries(spellings).flatMap(([page, list]) =>
    list.map(([usual, all]) => {
      const pattern = usual.replaceAll('V', `[${vowels}]`).replaceAll('C', `[^${vowels}]`);
      return { page, usual: new RegExp(pattern, 'gu'), all };
    }),
  ),
);

/** How many bits better `texts` read in each of `latinPages` than in Windows-1252. */
export function latinGains(texts: Uint8Array[]): Map<string, number> {
  const bitsByPage = new Map<string, number>();
  const words = wordsOf(texts);
  // What every page reads alike, such as é and ö, tells nothing.
  const isTelling = (word: Uint8Array): boolean =>
    /[^\0-\x7féÉöÖüÜäÄßóÓ]/.test(decodeIn(word, western));
  if (!words.some(isTelling)) return new Map();
  const loans = words.map(
    (word) =>
      loanBits +
      Math.min(
        ...languagesOf(western)
          .slice(0, -1)
          .map((language) => bitsOf(word, language)),
      ),
  );
  for (const language of languages()) {
    const { page } = language;
    // A word of another page's album is a loan only if that page gives it the same letters.
    const bits = words.reduce((sum, word, index) => {
      const isSame = decodeIn(word, page) === decodeIn(word, western);
      return sum + Math.min(bitsOf(word, language), (loans[index] ?? 0) + (isSame ? 0 : loanBits));
    }, 0);
    bitsByPage.set(page, Math.min(bits, bitsByPage.get(page) ?? Infinity));
  }
  const asWestern = bitsByPage.get(western) ?? 0;
  return new Map(latinPages.map((page) => [page, asWestern - (bitsByPage.get(page) ?? 0)]));
}

/** Whether every word in `texts` that has an accent is spelt as some Western language spells. */
export function looksWestern(texts: Uint8Array[]): boolean {
  const isUsual = (word: string): boolean => {
    const bytes = narrowBytesOf(word) ?? new Uint8Array();
    const accents = bytes.filter((byte) => byte >= 0x80).length;
    // Without an ASCII letter, only a word such as "à" is Western.
    if (accents === 0 || accents === bytes.length) return accents < 2;
    return languagesOf(western).some((language) => bitsOf(bytes, language) <= accents * usualBits);
  };
  return texts.every((bytes) => decodeIn(bytes, western).split(punctuation).every(isUsual));
}

function languagesOf(label: string): Language[] {
  return languages().filter(({ page }) => page === label);
}

/** Enough to judge by, and it bounds the work for a folder of thousands. */
const maxWords = 200;

/** Each word that has both an ASCII letter and another character, once. */
function wordsOf(texts: Uint8Array[]): Uint8Array[] {
  const words = texts.flatMap((bytes) => decodeIn(bytes, western).split(punctuation));
  const telling = new Set(words.filter((word) => /[^\0-\x7f]/.test(word) && /[a-z]/i.test(word)));
  return [...telling].slice(0, maxWords).flatMap((word) => narrowBytesOf(word) ?? []);
}

function bitsOf(bytes: Uint8Array, { page, usual, all }: Language): number {
  const word = decodeIn(bytes, page).toLowerCase();
  const usualPlaces = new Set<number>();
  for (const { index, 0: match } of word.matchAll(usual)) usualPlaces.add(index + match.length - 1);
  let bits = 0;
  for (let index = 0; index < word.length; index++) {
    const character = word.charAt(index);
    if (character < '\x80') continue;
    if (usualPlaces.has(index)) bits += usualBits;
    // A sign may end a word, as in "m³", but hardly stands inside one.
    else if (signs.test(character) && index === word.length - 1) bits += possibleBits + 2;
    else bits += all.includes(character) ? possibleBits : foreignBits;
  }
  return bits;
}
