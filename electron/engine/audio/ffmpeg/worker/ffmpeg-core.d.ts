// The package has no types. This is the part of its Emscripten module that Cradle uses.
declare module '@ffmpeg/core' {
  /** `heap` is FFmpeg's memory. Returns the number of bytes moved. */
  type Transfer = (
    stream: unknown,
    heap: Int8Array,
    offset: number,
    length: number,
    position: number,
  ) => number;

  interface FileNode {
    /** The file's size. */
    usedBytes: number;
    stream_ops: { read: Transfer; write: Transfer };
  }

  export interface FfmpegCore {
    FS: { create(path: string): FileNode };
    HEAP8: Int8Array;
    exec(...args: string[]): number;
    ffprobe(...args: string[]): number;
    setLogger(log: (line: { message: string }) => void): void;
    /** `time` is where the output has got to, in microseconds. */
    setProgress(report: (progress: { time: number | bigint }) => void): void;
  }

  export default function createCore(options: {
    instantiateWasm(imports: object, done: (instance: object) => void): void;
  }): Promise<FfmpegCore>;
}
