import { describe, expect, it } from 'vitest';
import { noTags } from '../../../../shared/tags.ts';
import { beyondAscii, beyondBasicPlane, type Firmware } from './firmware.ts';
import { nameOnPlayer, namesOf } from './naming.ts';

const nameOf = (text: string, foreignCharacters = beyondAscii) =>
  nameOnPlayer(text, { foreignCharacters } as Firmware, 100);

describe('a name on a disk that takes only ASCII', () => {
  it('has a code for Han characters that may be Japanese, and reads the kana', () => {
    expect(nameOf('01 夜のうた')).toMatch(/^01 [0-9A-F]{4} nouta$/);
    const names = ['東京事変', '小澤征爾', '満潮'].map((name) => nameOf(name));
    expect(names.join(' ')).toMatch(/^([0-9A-F]{4} ?){3}$/);
    expect(new Set(names).size).toBe(3);
  });

  it('reads Chinese as Chinese, and other scripts as they sound', () => {
    const names = ['北方的乐队', '你好嗎', 'Зима', '사랑'].map((name) => nameOf(name));
    expect(names).toEqual(['BeiFangDeLeDui', 'NiHaoMa', 'Zima', 'SaLang']);
  });

  it('stays as it is on a disk that takes it', () => {
    expect(nameOf('夜のうた', beyondBasicPlane)).toBe('夜のうた');
  });
});

it.each([
  ['01 Side 1', 1, 0, '01 Side 1'],
  ['3. Dawn', 3, 0, '03. Dawn'],
  ['007_Dawn', 7, 0, '07_Dawn'],
  ['2-01 Dawn', 1, 2, '2-01 Dawn'],
  ['01 Dawn', 1, 2, '2-01 Dawn'],
  ['12', 12, 0, '12'],
  ['7 Years', 7, 0, '07 7 Years'],
  ['02 Dawn', 1, 0, '01 02 Dawn'],
  ['1st Light', 1, 0, '01 1st Light'],
  ['1.5 Miles', 1, 0, '01 1.5 Miles'],
])('the title %s, as track %i of disc %i, is named %s', (title, trackNumber, discNumber, stem) => {
  expect(namesOf({ ...noTags, title, trackNumber, discNumber }).stem).toBe(stem);
});
