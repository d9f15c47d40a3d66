import { hasAscii } from '../binary/ascii.ts';
import { frameHeaderAt, type FrameHeader } from './header.ts';
import { id3v2Length } from './id3.ts';

/** Whole frames of one stream, back to back. */
export interface FrameRun {
  start: number;
  end: number;
  frames: number;
  header: FrameHeader;
}

const framesToTrust = 3;
const longestFrame = 3456;
/** A window must be longer than this, unless it is the last. */
export const lookahead = (framesToTrust + 1) * longestFrame;

/**
 * Finds the MPEG frames among tags and junk, a window at a time. Chance bytes often look like one
 * header, so a run starts only where several frames follow each other.
 */
export class FrameScanner {
  readonly runs: FrameRun[] = [];
  /** The unpadded frame length of a free-format stream. */
  private freeLength = 0;

  /** `position` is where the next window has to start. `onFrame` is told where each frame does. */
  constructor(
    public position = 0,
    private readonly onFrame?: (start: number, header: FrameHeader) => void,
  ) {}

  /** Returns the parts of `window` that are frames. */
  scan(window: Uint8Array, isLast: boolean): Uint8Array[] {
    const base = this.position;
    const limit = isLast ? window.length : window.length - lookahead;
    const found: Uint8Array[] = [];
    let offset = 0;
    while (offset < limit) {
      const last = this.runs.at(-1);
      const continues = last?.end === base + offset;
      const header = frameHeaderAt(window, offset);
      if (header && continues && header.stream === last.header.stream) {
        const end = this.follow(last, window, offset, limit);
        found.push(window.subarray(offset, end));
        offset = Math.max(end, offset + 1);
      } else if (header && this.startsRun(window, offset, header, isLast)) {
        this.runs.push({ start: base + offset, end: base + offset, frames: 0, header });
      } else {
        offset = nextCandidate(window, offset + (id3v2Length(window, offset) || 1), limit);
      }
    }
    this.position = base + offset;
    return found;
  }

  /** Extends `run` as far as it goes in this window, and returns where that is. */
  private follow(run: FrameRun, window: Uint8Array, start: number, limit: number): number {
    let offset = start;
    let header = frameHeaderAt(window, offset);
    while (header?.stream === run.header.stream && offset < limit) {
      const end = offset + this.lengthOf(header);
      const next = frameHeaderAt(window, end);
      // A frame that was cut short would swallow the start of the tag behind it.
      if (end > window.length || (!next && holdsTag(window, offset, end))) break;
      this.onFrame?.(this.position + offset, header);
      run.frames++;
      offset = end;
      header = next;
    }
    run.end += offset - start;
    return offset;
  }

  private startsRun(window: Uint8Array, start: number, first: FrameHeader, last: boolean): boolean {
    if (first.bitrate === 0) {
      this.freeLength = measureFreeFrame(window, start, first);
      if (this.freeLength === 0) return false;
    }
    let offset = start;
    for (let frames = 0; frames < framesToTrust; frames++) {
      const header = frameHeaderAt(window, offset);
      if (header?.stream !== first.stream) return false;
      offset += this.lengthOf(header);
      if (last && offset + 4 > window.length) return frames > 0 || offset === window.length;
    }
    return true;
  }

  private lengthOf(header: FrameHeader): number {
    return header.bitrate === 0 ? this.freeLength + header.length : header.length;
  }
}

/** Where the next byte stands that could begin a frame or an ID3 tag. */
function nextCandidate(window: Uint8Array, start: number, limit: number): number {
  let offset = start;
  while (offset < limit && window[offset] !== 0xff && window[offset] !== 0x49) offset++;
  return offset;
}

function holdsTag(window: Uint8Array, start: number, end: number): boolean {
  for (let offset = start; offset < end; offset++) {
    // The I of ID3 and the A of APETAGEX.
    if (window[offset] !== 0x49 && window[offset] !== 0x41) continue;
    if (id3v2Length(window, offset) > 0 || hasAscii(window, offset, 'APETAGEX')) return true;
  }
  return false;
}

/** Only Layer III is looked for: the other layers' free headers are common in plain PCM. */
function measureFreeFrame(window: Uint8Array, start: number, first: FrameHeader): number {
  const shortestFrame = 24;
  if (first.layer !== 3) return 0;
  for (let distance = shortestFrame; distance < longestFrame; distance++) {
    const header = frameHeaderAt(window, start + distance);
    if (header?.stream === first.stream) return distance - first.length;
  }
  return 0;
}
