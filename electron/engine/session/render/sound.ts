import type { SampleReader } from './sample-reader.ts';

/** Audio that can be rendered from any point: a track, the mix, or a single clip. */
export interface Sound {
  channels: number;
  /**
   * Fills the interleaved `into` with the frames from `start`. Returns false where nothing plays,
   * and has then not touched `into`.
   */
  render(reader: SampleReader, start: number, into: Float32Array): Promise<boolean>;
}
