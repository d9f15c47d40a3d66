import { framesPerPeak, type Peaks } from '../../../shared/formats/pcm/peaks.ts';

/** Each level has this many times fewer peaks than the one before. */
const levelRatio = 8;

/** One channel's peaks, at several levels of detail. */
export class Waveform {
  private readonly levels: Int16Array[];

  constructor(finest: Int16Array) {
    this.levels = [finest];
    for (let finer = finest; finer.length > 2 * levelRatio;) {
      const coarser = new Int16Array(2 * Math.ceil(finer.length / 2 / levelRatio));
      for (let at = 0; at < coarser.length; at += 2) {
        coarser.set(extremesOf(finer, (at / 2) * levelRatio, (at / 2 + 1) * levelRatio), at);
      }
      this.levels.push((finer = coarser));
    }
  }

  /** The highest and lowest sample between two frames of the file. Full scale is 1. */
  between(from: number, to: number): [highest: number, lowest: number] {
    const wanted = Math.floor(Math.log((to - from) / framesPerPeak) / Math.log(levelRatio));
    const level = Math.max(0, Math.min(wanted || 0, this.levels.length - 1));
    const step = framesPerPeak * levelRatio ** level;
    const [highest, lowest] = extremesOf(
      this.levels[level] as Int16Array,
      Math.floor(from / step),
      Math.ceil(to / step),
    );
    return [highest / 32_768, lowest / 32_768];
  }
}

function extremesOf(peaks: Int16Array, first: number, end: number): [number, number] {
  let [highest, lowest] = [0, 0];
  for (let at = Math.max(0, first * 2); at < Math.min(end * 2, peaks.length); at += 2) {
    highest = Math.max(highest, peaks[at] as number);
    lowest = Math.min(lowest, peaks[at + 1] as number);
  }
  return [highest, lowest];
}

/** Fetches the waveforms that are drawn, one file at a time and only while they are in view. */
export class Waveforms {
  private readonly loaded = new Map<number, Waveform[]>();
  private readonly wanted = new Set<number>();
  private isLoading = false;
  private onLoad?: () => void;

  constructor(private readonly read: (file: number) => Promise<Peaks>) {}

  readonly countLoaded = (): number => this.loaded.size;

  readonly subscribe = (onLoad: () => void): (() => void) => {
    this.onLoad = onLoad;
    return () => {
      this.onLoad = undefined;
      this.wanted.clear();
    };
  };

  /** Runs one drawing of the view, and then loads the waveforms that it lacked. */
  draw(paint: () => void): void {
    this.wanted.clear();
    paint();
    if (!this.isLoading) void this.load();
  }

  get(file: number, channel: number): Waveform | undefined {
    if (!this.loaded.has(file)) this.wanted.add(file);
    return this.loaded.get(file)?.[channel];
  }

  private async load(): Promise<void> {
    this.isLoading = true;
    for (const file of this.wanted) {
      if (this.loaded.has(file)) continue;
      const peaks = await this.read(file).catch(() => []);
      this.loaded.set(
        file,
        peaks.map((ofChannel) => new Waveform(ofChannel)),
      );
      this.onLoad?.();
    }
    this.isLoading = false;
  }
}
