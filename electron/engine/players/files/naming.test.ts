import { describe, expect, it } from 'vitest';
import { beyondAscii, beyondBasicPlane, type Firmware } from './firmware.ts';
import { nameOnPlayer } from './naming.ts';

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
