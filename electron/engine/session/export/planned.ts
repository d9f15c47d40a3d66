import type { Fault } from '../../../../shared/errors.ts';
import type { Switches } from '../../../../shared/formats/protools/mix/balance.ts';
import type { ExportReport, SessionExport } from '../../../../shared/formats/protools/opened.ts';

export interface ExportRequest {
  kind: SessionExport;
  /** A folder for stems and for Ardour, and otherwise a file. */
  target: string;
  /** For the mix, in place of the session's own mutes. */
  switches?: Switches;
  /** For the mix: a factor for the whole. */
  gain?: number;
}

/** Bytes, or a number of zeros. Bytes are valid only until the next piece is asked for. */
export type Piece = Uint8Array | number;

/** What is learned only while a file is rendered. */
export interface Findings {
  faults: Map<number, Fault>;
  /** The highest sample of each stem or mix, by its path. Full scale is 1. */
  peaks: Map<string, number>;
}

export interface PlannedFile {
  path: string;
  size: number;
  content(findings: Findings): AsyncIterable<Piece> | Iterable<Piece>;
  /** A copy of the session's audio, in a folder that only the exported project uses. */
  isMedia?: boolean;
}

export interface PlannedExport extends Pick<ExportReport, 'stems'> {
  /** The one that names the others comes last. */
  files: PlannedFile[];
  /** The session's audio files that it plays. */
  needs?: number[];
  notes?: string[];
}

export function wholeFile(path: string, content: string | Uint8Array): PlannedFile {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return { path, size: bytes.length, content: () => [bytes] };
}
