import { describe, expect, it } from 'vitest';
import { Reader } from '../../binary/reader.ts';
import type { SessionDraft } from '../build/draft.ts';
import { buildSession } from '../build/session.ts';
import { decodeSession } from '../decode.ts';
import { encodeCsv } from './csv.ts';
import { encodeMidi } from './midi.ts';

const read = (draft: SessionDraft) => decodeSession(buildSession(draft));

describe('the CSV', () => {
  it('has a line for each clip and marker', () => {
    const session = read({
      startFrame: 90_000,
      files: [{ name: 'a.wav', frames: 1e6 }],
      tracks: [
        {
          name: 'Vox',
          clips: [{ name: 'Say "hi", é', file: 'a.wav', start: 48_000, length: 24_000, gain: -3 }],
        },
      ],
      markers: [{ name: 'M', start: 0, comment: 'two\nlines' }],
    });
    expect(encodeCsv(session).split('\r\n').slice(1)).toEqual([
      '"Audio clip",Vox,1,"Say ""hi"", é",48000,72000,24000,1,01:00:01:00,01:00:01:12,a.wav,0,-3,,',
      'Marker,,,M,0,0,0,0,01:00:00:00,01:00:00:00,,,,,"two\nlines"',
      '',
    ]);
  });

  it.each([
    ['=1+1', "'=1+1"],
    ['+1', "'+1"],
    ['-1', "'-1"],
    ['@A1', "'@A1"],
    [' =1', `"' =1"`],
    ['\t1', `"'\t1"`],
    ['a;=1', `"a;'=1"`],
  ])('keeps %j from being a formula', (name, cell) => {
    expect(encodeCsv(read({ markers: [{ name, start: 0 }] }))).toContain(`Marker,,,${cell},`);
  });
});

/** Each track as `tick: bytes in hex`. */
function eventsOf(file: Uint8Array) {
  const reader = new Reader(file, 'big').seek(10);
  const count = reader.u16();
  expect(reader.u16()).toBe(960);
  return Array.from({ length: count }, () => {
    const track = new Reader(reader.bytes(reader.skip(4).u32()), 'big');
    const events: string[] = [];
    for (let tick = 0; track.remaining > 0;) {
      let [delta, byte] = [0, 0x80];
      while (byte & 0x80) delta = delta * 128 + ((byte = track.u8()) & 0x7f);
      const size = 3 + (track.data[track.offset] === 0xff ? track.data[track.offset + 2]! : 0);
      events.push(`${(tick += delta)}: ${Buffer.from(track.bytes(size)).toString('hex')}`);
    }
    return events;
  });
}

describe('the MIDI file', () => {
  const notes = [0, 4, 5].map((start) => ({ start, length: 1, pitch: 60, velocity: 100 }));
  const clips = [{ name: 'c', start: { quarters: 0 }, length: { quarters: 8 }, notes }];

  it('has the tempo map, and notes on their beats', () => {
    const session = read({
      tempos: [
        { quarters: 0, bpm: 120 },
        { quarters: 2, bpm: 120, beatTicks: 480_000 },
      ],
      meters: [{ quarters: 0, bar: 1, numerator: 6, denominator: 8 }],
      keys: [{ quarters: 0, major: false, sharps: -2 }],
      markers: [{ name: 'B', start: { quarters: 3 } }],
      tracks: [{ name: 'Audio' }, { name: 'P', kind: 'midi', clips }],
    });
    expect(eventsOf(encodeMidi(session))).toEqual([
      [
        '0: ff510307a120',
        '0: ff580406031808',
        '0: ff5902fe01',
        '1920: ff51030f4240',
        '2880: ff060142',
        '2880: ff2f00',
      ],
      [
        '0: ff030150',
        '0: 903c64',
        '960: 803c40',
        '3840: 903c64',
        '4800: 803c40',
        '4800: 903c64',
        '5760: 803c40',
        '5760: ff2f00',
      ],
    ]);
  });

  it('starts with the session, and with a pickup bar where the song starts later', () => {
    const session = read({
      songStart: 36_000,
      tempos: [{ quarters: 0, bpm: 120 }],
      tracks: [{ name: 'P', kind: 'midi', clips }],
    });
    const [conductor, part] = eventsOf(encodeMidi(session));
    expect(conductor!.slice(1, 3)).toEqual(['0: ff580403031808', '1440: ff580404021808']);
    expect(part![1]).toBe('1440: 903c64');
  });

  it('keeps time over a rest of many hours', () => {
    const late = [{ ...clips[0]!, start: { quarters: 700_000 } }];
    const session = read({ tracks: [{ name: 'P', kind: 'midi', clips: late }] });
    expect(eventsOf(encodeMidi(session))[1]!.slice(1, 4)).toEqual([
      '268435455: ff0100',
      '536870910: ff0100',
      '672000000: 903c64',
    ]);
  });

  it('holds the MIDI clips of an old session whose MIDI tracks are not decoded', () => {
    const session = read({ format: 'pts', tracks: [{ name: 'P', kind: 'midi', clips }] });
    expect(eventsOf(encodeMidi(session))[1]).toContain('3840: 903c64');
  });
});
