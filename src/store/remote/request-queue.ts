const MAX_RUNNING = 8;

export interface Queued {
  /** Settles when its request does, and never rejects. */
  run(): Promise<void>;
}

/** Bounds the requests in flight. */
export class RequestQueue {
  private readonly waiting: Queued[] = [];
  private running = 0;

  add(request: Queued): void {
    this.waiting.push(request);
    this.startNext();
  }

  /** A reader is waiting for it, so it goes before those that only read ahead. */
  hurry(request: Queued): void {
    const place = this.waiting.indexOf(request);
    if (place > 0) this.waiting.unshift(...this.waiting.splice(place, 1));
  }

  private startNext(): void {
    const request = this.running < MAX_RUNNING ? this.waiting.shift() : undefined;
    if (request === undefined) return;
    this.running++;
    request.run().then(() => {
      this.running--;
      this.startNext();
    });
  }
}
