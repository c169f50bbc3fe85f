export interface Tally {
  rows: number;
  milliseconds: number;
  /** The indexes that a scan used. */
  indexes: Set<string>;
  bytesSpilled: number;
}

const NOBODY = -1;

/** Counts each operator's rows and its own time. Operators pull from each other, so only one is at work at a time. */
export class Meter {
  readonly tallies = new Map<number, Tally>();
  private current = NOBODY;
  private since = 0;

  of(id: number): Tally {
    const tally = this.tallies.get(id) ?? { rows: 0, milliseconds: 0, indexes: new Set<string>(), bytesSpilled: 0 };
    this.tallies.set(id, tally);
    return tally;
  }

  /** Returns who was at work before. */
  switchTo(id: number): number {
    const [before, now] = [this.current, performance.now()];
    if (before !== NOBODY) this.of(before).milliseconds += now - this.since;
    [this.current, this.since] = [id, now];
    return before;
  }

  timed<T>(id: number, work: () => T): T {
    const before = this.switchTo(id);
    const result = work();
    this.switchTo(before);
    return result;
  }

  /** Time that is spent waiting is no operator's. */
  async waiting<T>(promise: Promise<T>): Promise<T> {
    const before = this.switchTo(NOBODY);
    const result = await promise;
    this.switchTo(before);
    return result;
  }

  *each<T extends { rows: number }>(id: number, batches: Iterable<T>): Generator<T> {
    const tally = this.of(id);
    let before = this.switchTo(id);
    for (const batch of batches) {
      tally.rows += batch.rows;
      this.switchTo(before);
      yield batch;
      before = this.switchTo(id);
    }
    this.switchTo(before);
  }

  /** Without `counting`, the operator counts its rows itself. */
  async *eachLater<T extends { rows: number }>(
    id: number,
    batches: AsyncIterable<T>,
    counting = true,
  ): AsyncGenerator<T> {
    const tally = this.of(id);
    let before = this.switchTo(id);
    for await (const batch of batches) {
      if (counting) tally.rows += batch.rows;
      this.switchTo(before);
      yield batch;
      before = this.switchTo(id);
    }
    this.switchTo(before);
  }

  /** Adds what another thread counted. */
  add(tallies: ReadonlyMap<number, Tally>): void {
    for (const [id, { rows, milliseconds }] of tallies) {
      this.of(id).rows += rows;
      this.of(id).milliseconds += milliseconds;
    }
  }
}
