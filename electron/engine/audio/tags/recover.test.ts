import { describe, expect, it } from 'vitest';
import { encodeId3Frames } from '../../../../shared/formats/mpeg/id3.ts';
import { noTags } from '../../../../shared/tags.ts';
import { mp3Frames } from '../../testing/music.ts';
import { tagsOfFile } from '../../testing/tagged.ts';
import { recoverText } from './recover.ts';

const encoders = new Map<string, Map<string, number[]>>();

/** Node only decodes, so this tries every code of one and of two bytes. */
function encode(text: string, label: string) {
  if (label === 'utf-8' || label === 'latin1') return Buffer.from(text, label);
  if (!encoders.has(label)) {
    const decoder = new TextDecoder(label);
    const codes = Array.from({ length: 0x8100 }, (_, index) =>
      index < 0x100 ? [index] : [0x7f + (index >> 8), index & 0xff],
    );
    encoders.set(
      label,
      new Map(codes.map((code) => [decoder.decode(Uint8Array.from(code)), code])),
    );
  }
  return Buffer.from([...text].flatMap((character) => encoders.get(label)!.get(character)!));
}

/** The artists of an album whose Latin-1 frames hold these bytes. */
async function recovered(names: Uint8Array[]) {
  const files = names.map((bytes) =>
    Buffer.concat([
      encodeId3Frames([{ id: 'TPE1', body: Uint8Array.of(0, ...bytes) }]),
      mp3Frames(),
    ]),
  );
  return recoverText(await Promise.all(files.map(tagsOfFile))).map(({ artist }) => artist);
}

describe('text in a legacy code page', () => {
  it.each([
    ['windows-1251', 'Зимняя дорога', 'Я', 'ДДТ', 'Tom и Jerry'],
    ['windows-1251', 'КИНО', 'ГРУППА КРОВИ'],
    ['windows-1251', 'Їжак і пісня'],
    // These hold the bytes that Windows-1252 lacks, end in a no-break space, or look Latin.
    ['shift_jis', '夜のうた', '春の星、青', 'さあ', '海', 'アニメ'],
    // The last is valid UTF-8 as well.
    ['gbk', '月亮之歌', '北方的乐队', 'OK吧', '前'],
    ['euc-kr', '사랑의 노래', '겨울 바다', '봄'],
    ['big5', '我們的歌', '月亮代表我的心'],
    ['windows-1253', 'Ο δρόμος της νύχτας', 'Μαρία', 'ΑΘΗΝΑ'],
    ['windows-1253', 'ΤΟ ΤΡΑΓΟΥΔΙ ΤΗΣ ΑΓΑΠΗΣ', 'ΘΑΛΑΣΣΑ', 'ΝΥΧΤΑ ΣΤΗΝ ΑΘΗΝΑ'],
    ['windows-1253', 'ΑΓΑΠΗ ΜΟΥ', 'ΜΑΡΙΑ', 'ΚΑΛΟΚΑΙΡΙ'],
    ['windows-1255', 'שיר של בוקר', 'הדרך אל הים', 'לילה'],
    ['windows-1256', 'أغنية الصباح', 'طريق البحر'],
    ['windows-874', 'เพลงของเรา', 'คืนนี้มีดาว'],
    ['koi8-r', 'Зимняя дорога', 'Северный ветер'],
    ['windows-1250', 'Cesta přes řeku', 'Večer', 'Dům', 'Zpěv'],
    ['windows-1250', 'Żółta łódź', 'Piękny dzień', 'Mgła'],
    ['windows-1250', 'Őszi eső', 'Tűz és víz', 'Első hó'],
    ['windows-1250', 'Noć u kući', 'Čovjek', 'Rođendan'],
    ['windows-1254', 'Yağmur şarkısı', 'İstanbul', 'Güneş'],
    ['utf-8', 'Élégie', '夜', 'Привет'],
  ])('is recovered from %s: %s', async (label, ...names) => {
    expect(await recovered(names.map((name) => encode(name, label)))).toEqual(names);
  });

  it.each([
    'Élégie',
    'Märchenchöre',
    'À côté',
    'Þú og ég',
    'ÅÄÖ',
    '¡¡¡Olé!!!',
    '»»» °°°°°° «««',
    'Jäätelöä yössä',
    'Coração à noite',
    '½ × ¼',
  ])('is not seen in %s', async (name) => {
    expect(await recovered([encode(name, 'latin1')])).toEqual([name]);
  });

  it('is not seen in a sampler of many Western languages', async () => {
    const names = [
      'Søren',
      'Così è',
      'Mère',
      'Mañana',
      'Þórður',
      'Canções',
      'Æblet',
      'Città',
      'Sûr',
    ];
    expect(await recovered(names.map((name) => encode(name, 'latin1')))).toEqual(names);
  });

  it('is not guessed from one word that two languages could have', async () => {
    expect(await recovered([encode('Kočka', 'windows-1250')])).toEqual(['Koèka']);
  });

  it('leaves the Latin name on a Russian sampler', async () => {
    const names = [encode('Северный ветер', 'windows-1251'), encode('Café Björk', 'latin1')];
    expect(await recovered(names)).toEqual(['Северный ветер', 'Café Björk']);
  });

  it('drops the half of a character that a short field cut off', async () => {
    expect(await recovered([encode('我们的第一张专辑', 'gbk').subarray(0, -1)])).toEqual([
      '我们的第一张专',
    ]);
  });

  it('leaves no control code behind', async () => {
    expect(await recovered([Buffer.from('One\x9d two', 'latin1')])).toEqual(['One  two']);
  });

  it('keeps the objects in which nothing changes', () => {
    const album = [
      { ...noTags, title: 'Café' },
      { ...noTags, title: '夜' },
    ];
    recoverText(album).forEach((tags, index) => expect(tags).toBe(album[index]));
  });
});
