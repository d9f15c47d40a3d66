const blockSeconds = 0.25;
/** Enough to play on while a disk is slow, or the engine is also exporting. */
const blocksAhead = 8;
/** Between scheduling a block and hearing it, so that its start is not cut off. */
const leadSeconds = 0.03;

export interface StreamSource {
  start: number;
  end: number;
  /** Interleaved stereo. */
  read(start: number, frames: number): Promise<Float32Array>;
}

/** Plays audio that is fetched a block at a time, and holds only the next two seconds of it. */
export class SoundStream {
  private readonly queued: { node: AudioBufferSourceNode; ended: Promise<unknown> }[] = [];
  private isStopped = false;
  /** The frame after the last that has been scheduled. */
  private next: number;
  /** On the context's clock, in frames: when `next` is due. */
  private nextDue = 0;

  constructor(
    private readonly output: AudioNode,
    private readonly source: StreamSource,
  ) {
    this.next = source.start;
  }

  /** The frame that is being heard. */
  get position(): number {
    const { currentTime, sampleRate } = this.output.context;
    const ahead = Math.max(0, this.nextDue - currentTime * sampleRate);
    return Math.max(this.source.start, Math.round(this.next - ahead));
  }

  /** Settles when all has been heard, or on `stop`. */
  async play(): Promise<void> {
    const blockFrames = Math.round(this.output.context.sampleRate * blockSeconds);
    while (this.next < this.source.end && !this.isStopped) {
      const samples = await this.source.read(
        this.next,
        Math.min(blockFrames, this.source.end - this.next),
      );
      if (!this.isStopped) this.schedule(samples);
      if (this.queued.length < blocksAhead) continue;
      await this.queued[0]?.ended;
      this.queued.shift();
    }
    await this.queued.at(-1)?.ended;
  }

  stop(): void {
    this.isStopped = true;
    for (const { node } of this.queued) node.stop();
  }

  private schedule(samples: Float32Array): void {
    const { context } = this.output;
    const { sampleRate, currentTime } = context;
    const buffer = context.createBuffer(2, samples.length / 2, sampleRate);
    for (const side of [0, 1]) {
      const channel = buffer.getChannelData(side);
      for (let at = 0; at < channel.length; at++) channel[at] = samples[at * 2 + side] as number;
    }
    // The first block, or one that came late, starts the count afresh.
    if (this.nextDue <= currentTime * sampleRate)
      this.nextDue = Math.ceil((currentTime + leadSeconds) * sampleRate);
    const node = new AudioBufferSourceNode(context, { buffer });
    node.connect(this.output);
    node.start(this.nextDue / sampleRate);
    this.queued.push({ node, ended: new Promise((resolve) => (node.onended = resolve)) });
    this.next += buffer.length;
    this.nextDue += buffer.length;
  }
}
