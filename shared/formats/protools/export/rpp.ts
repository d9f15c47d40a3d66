// A REAPER project: a key and its values on each line, in blocks from `<NAME` to `>`.

import { isWholeFile, type Edit, type FileChannel } from '../mix/edits.ts';
import type { Envelope } from '../mix/envelope.ts';
import type { EditFade } from '../mix/fades.ts';
import type { Mixer, Strip } from '../mix/mixer.ts';
import type { Clip, Session } from '../session.ts';
import { TempoMap } from '../tempo-map.ts';
import { describeLosses } from '../words.ts';
import { Conductor } from './conductor.ts';
import { division, noteMessages } from './midi.ts';
import { decimal, oneLine } from './plain-text.ts';

/** In the order of REAPER's presets. */
const frameRates = ['23.976', '24', '25', '29.97 drop', '29.97', '30'];

/** Nothing can be escaped: a string takes a quote that it does not hold, as REAPER's own do. */
function quoted(text: string): string {
  const plain = oneLine(text);
  const quote = ['"', "'"].find((mark) => !plain.includes(mark));
  return quote ? quote + plain + quote : `\`${plain.replaceAll('`', "'")}\``;
}

function line(key: string, ...values: (string | number | boolean)[]): string {
  const words = values.map((value) =>
    typeof value === 'string' ? quoted(value) : decimal(Number(value)),
  );
  return [key, ...words].join(' ');
}

function block(opening: string, lines: string[]): string[] {
  return [`<${opening}`, ...lines.map((inner) => `  ${inner}`), '>'];
}

/** REAPER multiplies a fader with its envelope, where Pro Tools' automation takes its place. */
function faderOf({ gain, automation }: Strip): number {
  return automation ? 1 : gain;
}

/** `pathOf` gives what the project calls each of the session's audio files. */
export function encodeRpp(
  session: Session,
  mixer: Mixer,
  pathOf: (file: number) => string,
): string {
  return `${new RppWriter(session, mixer, pathOf).project().join('\n')}\n`;
}

class RppWriter {
  private readonly conductor: Conductor;
  private readonly map: TempoMap;
  /** For each bus, the lines by which it receives its tracks. */
  private readonly receives = new Map<Strip, string[]>();
  private groups = 0;

  constructor(
    private readonly session: Session,
    private readonly mixer: Mixer,
    private readonly pathOf: (file: number) => string,
  ) {
    this.conductor = new Conductor(session);
    this.map = new TempoMap(session);
    mixer.strips.forEach(({ bus }, number) => {
      if (!bus) return;
      const lines = this.receives.get(bus) ?? [];
      lines.push(line('AUXRECV', number, 0, 1, 0, 0));
      this.receives.set(bus, lines);
    });
  }

  project(): string[] {
    const { session, mixer, conductor } = this;
    const { numerator, denominator } = conductor.firstMeter;
    return block('REAPER_PROJECT 0.1 "7.0" 0', [
      ...this.notes(),
      ...this.timecode(),
      line('SAMPLERATE', session.sampleRate, 1, 0),
      line('TEMPO', conductor.tempos[0]?.bpm ?? 120, numerator, denominator),
      // Items that overlap are heard together: the two sides of a crossfade, or of a split pair.
      line('ITEMMIX', 1),
      line('MASTER_VOLUME', faderOf(mixer.master), 0, -1, -1, 1),
      ...(mixer.master.automation ? [line('MASTERAUTOMODE', 1)] : []),
      ...this.envelope('MASTERVOLENV2', mixer.master.automation),
      ...this.tempoEnvelope(),
      ...session.markers.flatMap(({ number, name, position, end }) => {
        const start = line('MARKER', number, this.seconds(position), name, end > position);
        return end > position ? [start, line('MARKER', number, this.seconds(end), '', 1)] : [start];
      }),
      ...mixer.strips.flatMap((strip) => this.track(strip)),
    ]);
  }

  private notes(): string[] {
    const lines = describeLosses(this.session).map((sentence) => `|${oneLine(sentence)}`);
    return lines.length > 0 ? block('NOTES 0 2', lines) : [];
  }

  private timecode(): string[] {
    const { timecode } = this.session;
    if (!timecode) return [];
    const { name, base, rate, drop, startFrame } = timecode;
    // After the rate: 1 for drop frame, and 2 for a rate that is 0.1% slow without dropping any.
    const slowing = drop ? 1 : rate === base ? 0 : 2;
    return [
      line('PROJOFFS', startFrame / rate, 0, 0),
      line('TIMEMODE', 1, frameRates.indexOf(name), -1, base, slowing, 0, -1),
    ];
  }

  private seconds(samples: number): number {
    return samples / this.session.sampleRate;
  }

  private tempoEnvelope(): string[] {
    const { tempos, meters } = this.conductor;
    if (tempos.length + meters.length === 2) return [];
    const tempoAt = new Map(tempos.map(({ position, bpm }) => [position, bpm]));
    const meterAt = new Map(
      meters.map((meter) => [meter.position, meter.denominator * 65_536 + meter.numerator]),
    );
    const positions = [...new Set([...tempoAt.keys(), ...meterAt.keys()])].sort((a, b) => a - b);
    let bpm = 0;
    const points = positions.map((position) => {
      const meter = meterAt.get(position);
      bpm = tempoAt.get(position) ?? bpm;
      return line('PT', this.seconds(position), bpm, 1, ...(meter ? [meter] : []));
    });
    return block('TEMPOENVEX', [line('ACT', 1), ...points]);
  }

  private envelope(name: string, envelope?: Envelope): string[] {
    const points = envelope?.map(({ position, gain }) =>
      line('PT', this.seconds(position), gain, 0),
    );
    return points ? block(name, [line('ACT', 1), line('VIS', 1, 1, 1), ...points]) : [];
  }

  private track(strip: Strip): string[] {
    const { track, pans, automation } = strip;
    const gain = faderOf(strip);
    const [left = 0, right = 0] = pans;
    const hasTwoPans = pans.length === 2 && (left !== -1 || right !== 1);
    return block('TRACK', [
      line('NAME', track.name),
      // The third value is the pan law, as the gain in the centre.
      pans.length === 1
        ? line('VOLPAN', gain, left, Math.SQRT1_2)
        : line('VOLPAN', gain, 0, -1, left, right),
      ...(hasTwoPans ? [line('PANMODE', 6)] : []),
      line('MUTESOLO', strip.muted, 0, 0),
      line('NCHAN', pans.length + (pans.length % 2)),
      line('MAINSEND', !strip.bus, 0),
      ...(this.receives.get(strip) ?? []),
      ...(automation ? [line('AUTOMODE', 1)] : []),
      ...this.envelope('VOLENV2', automation),
      ...strip.edits.flatMap((edit) => this.audioItems(edit)),
      ...track.clips.flatMap((clip) => (clip.notes ? this.midiItem(clip) : [])),
    ]);
  }

  /** One item where a file has just the track's channels, and otherwise a group of one for each. */
  private audioItems(edit: Edit): string[] {
    const { sources } = edit;
    const [first] = sources;
    const channelsOf = ({ file }: FileChannel): number =>
      this.session.audioFiles[file]?.channels ?? 1;
    if (first && isWholeFile(sources, this.session.audioFiles))
      return this.audioItem(edit, first.file, 0, 0, []);
    const group = sources.length > 1 ? [line('GROUP', ++this.groups)] : [];
    return sources.flatMap((source, at) => {
      if (!source) return [];
      const pan = sources.length === 2 ? at * 2 - 1 : 0;
      return this.audioItem(
        edit,
        source.file,
        channelsOf(source) > 1 ? 3 + source.channel : 0,
        pan,
        group,
      );
    });
  }

  private audioItem(
    edit: Edit,
    file: number,
    channelMode: number,
    pan: number,
    more: string[],
  ): string[] {
    const fade = (key: string, { curve, length = 0 }: Partial<EditFade> = {}): string =>
      line(key, curve === 'equal power', this.seconds(length), 0);
    return block('ITEM', [
      ...this.itemLines(edit, edit.start),
      fade('FADEIN', edit.fadeIn),
      fade('FADEOUT', edit.fadeOut),
      ...more,
      line('VOLPAN', edit.gain, pan, 1, -1),
      line('SOFFS', this.seconds(edit.offset)),
      line('CHANMODE', channelMode),
      ...block('SOURCE WAVE', [line('FILE', this.pathOf(file))]),
      ...this.envelope('VOLENV', edit.envelope),
    ]);
  }

  private midiItem(clip: Clip): string[] {
    const start = Math.max(0, clip.start);
    const messages = noteMessages(this.map, clip.notes ?? [], start);
    const end = Math.round(this.conductor.span(clip, start)[1] * division);
    const allNotesOff = { at: Math.max(end, messages.at(-1)?.at ?? 0), bytes: [0xb0, 0x7b, 0] };
    const events = [...messages, allNotesOff].map(({ at, bytes }, index) => {
      const inHex = bytes.map((byte) => byte.toString(16).padStart(2, '0'));
      return `E ${at - (messages[index - 1]?.at ?? 0)} ${inHex.join(' ')}`;
    });
    return block('ITEM', [
      ...this.itemLines(clip, start),
      ...block('SOURCE MIDI', [`HASDATA 1 ${division} QN`, ...events]),
    ]);
  }

  private itemLines(item: Edit | Clip, start: number): string[] {
    return [
      line('POSITION', this.seconds(start)),
      line('LENGTH', this.seconds(Math.max(0, item.start + item.length - start))),
      line('LOOP', 0),
      line('MUTE', item.muted, 0),
      line('NAME', item.name),
    ];
  }
}
