import type { RowChunk } from '../encode-chunks.js';

const sizeOf = (chunk: RowChunk): number => chunk.textBytes ?? chunk.bytes.length;

/** Deals an input's chunks out to parts. Where it cuts depends only on the input. */
export class PartCutter {
  /** Dealt out so far. Only Arrow and Parquet count theirs. */
  rows = 0;
  private readonly chunks: AsyncIterator<RowChunk>;
  private readonly limit: number;
  private next: IteratorResult<RowChunk> | undefined;

  constructor(chunks: AsyncIterable<RowChunk>, limit: number) {
    this.chunks = chunks[Symbol.asyncIterator]();
    this.limit = limit;
  }

  get done(): boolean {
    return this.next?.done === true;
  }

  /** A part takes at least one chunk, and never ends inside a record. */
  async *nextPart(): AsyncGenerator<RowChunk> {
    this.next ??= await this.chunks.next();
    for (let [taken, last] = [0, false]; !last && !this.next.done; ) {
      const chunk: RowChunk = this.next.value;
      this.next = await this.chunks.next();
      taken += sizeOf(chunk);
      this.rows += chunk.rows ?? 0;
      last = this.next.done || (!chunk.cut && taken + sizeOf(this.next.value) > this.limit);
      yield { ...chunk, last };
    }
  }
}
