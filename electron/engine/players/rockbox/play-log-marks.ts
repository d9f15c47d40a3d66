// The log names files only by path, and a new track can get the path of one that has left. So that it
// does not inherit those plays, the state marks the last line that was there before it came.

import * as v from 'valibot';
import type { LogLine } from '../../../../shared/formats/rockbox/play-log.ts';
import type { Track } from '../../../../shared/model.ts';
import { fold } from '../../../../shared/names.ts';

const stateSchema = v.object({ playLogMarks: v.array(v.tuple([v.string(), v.number()])) });

export class PlayLogMarks {
  /** By folded path, the time of the marked line. */
  private readonly marks: Map<string, number>;
  /** The same for the logged paths at which the player has no track. */
  private readonly vacant = new Map<string, number>();

  constructor(stored: unknown) {
    this.marks = new Map(v.is(stateSchema, stored) ? stored.playLogMarks : []);
  }

  /** Of the lines for one folded path, those of the track that is there now. */
  ownLines(path: string, lines: LogLine[], hasTrack: boolean): LogLine[] {
    const [mark, last] = [this.marks.get(path), lines.at(-1)];
    if (last && !hasTrack) this.vacant.set(path, last.time);
    return lines.slice(lines.findLastIndex(({ time }) => time === mark) + 1);
  }

  /** Called with the tracks of each commit. */
  note(tracks: Track[]): void {
    if (this.marks.size + this.vacant.size === 0) return;
    const paths = new Set(tracks.map(({ path }) => fold(path)));
    for (const [path, time] of [...this.marks, ...this.vacant]) {
      if (paths.has(path)) this.marks.set(path, time);
      else this.marks.delete(path);
    }
  }

  /** Its field of the driver's state. */
  state(): Partial<v.InferOutput<typeof stateSchema>> {
    return { playLogMarks: this.marks.size > 0 ? [...this.marks] : undefined };
  }
}
