interface Limits<Item> {
  /** How many items are worked on at the same time. */
  atOnce: number;
  /** Whether another may start, given those that have started and are not yet taken. */
  hasRoom(waiting: Item[]): boolean;
}

/** Does the work for a queue of items ahead of whoever takes the results, in order. */
export class WorkAhead<Item, Result> {
  private readonly waiting = new Map<Item, Promise<Result>>();
  /** The item that was taken last. Its room is in use until the next `fill`. */
  private inUse: Item[] = [];
  private readonly running = new Set<Item>();
  private next = 0;

  constructor(
    private readonly queue: Item[],
    private readonly work: (item: Item, position: number) => Promise<Result>,
    private readonly limits: Limits<Item>,
  ) {}

  /** Says that the results taken so far are used up, and starts as much as there is room for. */
  fill(): void {
    this.inUse = [];
    this.startMore();
  }

  isWorkingOn(item: Item): boolean {
    return this.running.has(item);
  }

  /** The result for the queue's next item. */
  take(item: Item): Promise<Result> {
    const result = this.waiting.get(item) ?? Promise.reject(new Error('It is not its turn.'));
    this.waiting.delete(item);
    this.inUse = [item];
    return result;
  }

  /** Starts no more, and waits for what was started and never taken. */
  async stop(): Promise<void> {
    this.next = this.queue.length;
    await Promise.allSettled(this.waiting.values());
  }

  private startMore(): void {
    const { atOnce, hasRoom } = this.limits;
    while (this.running.size < atOnce) {
      const item = this.queue[this.next];
      if (!item || !hasRoom([...this.inUse, ...this.waiting.keys()])) return;
      const result = this.work(item, this.next++);
      this.waiting.set(item, result);
      this.running.add(item);
      // A failure is met when its turn comes.
      const goOn = (): void => {
        this.running.delete(item);
        this.startMore();
      };
      result.then(goOn, goOn);
    }
  }
}
