import { electricPiano, musicBox, pluckedString, type Instrument } from './instruments.ts';

/** Pitches are degrees of the major scale, from 1; 8 is the octave. */
export interface Piece {
  title: string;
  /** The MIDI number of the key note. */
  key: number;
  beatsPerMinute: number;
  /** The root of each bar's chord. */
  chords: number[];
  /** Eight quavers to a bar, each a degree or `.` for a rest. */
  melody: string;
}

export interface Album {
  name: string;
  /** The instrument's name stands as the artist. */
  artist: string;
  genre: string;
  instrument: Instrument;
  pieces: Piece[];
}

const piece = (
  title: string,
  key: number,
  beatsPerMinute: number,
  chords: number[],
  melody: string,
): Piece => ({ title, key, beatsPerMinute, chords, melody });

export const albums: Album[] = [
  {
    name: 'First Light',
    artist: 'Music Box',
    genre: 'Ambient',
    instrument: musicBox,
    pieces: [
      piece('Dawn', 60, 84, [1, 6, 4, 5, 1], '3.5.8.5. 6...3... 4.6.8.6. 5...7... 8'),
      piece('Open Window', 62, 100, [1, 4, 2, 5, 1], '5.35.8.. 6.46.8.. 9.86.4.. 5.2.3.2. 1'),
      piece('Morning Post', 57, 116, [1, 5, 4, 5, 1], '1.35.35. 2.57.57. 8.64.68. 9.7.5.7. 8'),
    ],
  },
  {
    name: 'Night Bus',
    artist: 'Electric Piano',
    genre: 'Electronic',
    instrument: electricPiano,
    pieces: [
      piece('Last Stop', 65, 80, [2, 5, 1, 4, 1], '6..8..6. 7..5.... 3..5..7. 6..4..2. 3'),
      piece('Wet Streets', 63, 92, [6, 4, 1, 5, 6], '8.6..3.. 4.6..8.. 5.3..5.. 7.9..7.. 6'),
      piece('Café Window', 67, 104, [4, 3, 2, 5, 1], '.68.6.3. .57.5.2. .46.4.1. .25.7.9. 8'),
    ],
  },
  {
    name: 'Low Tide',
    artist: 'Plucked Strings',
    genre: 'Acoustic',
    instrument: pluckedString,
    pieces: [
      piece('Rock Pools', 67, 108, [1, 4, 6, 5, 1], '35.53.1. 46.64.8. 68.86.3. 5.2.5.7. 8'),
      piece('Harbour Wall', 64, 88, [6, 5, 4, 5, 1], '6...8.6. 5...2... 4.6.8.6. 7.5.2.3. 1'),
    ],
  },
];
