const GRAIN = 256 * 1024;

/** Large buffers that were used before. A new one costs a page fault for every 4 KiB, which is slower than filling it. */
export class SpareBuffers {
  private readonly kept: ArrayBuffer[] = [];

  /** The start of a buffer that nothing else uses. Its contents are unspecified. */
  take(length: number): Buffer {
    const spare = this.kept.pop();
    if (spare && spare.byteLength >= length) return Buffer.from(spare, 0, length);
    // Room to spare lets it serve the next of about this size.
    const room = length < GRAIN ? length : Math.ceil(length / GRAIN) * GRAIN;
    return Buffer.allocUnsafeSlow(room).subarray(0, length);
  }

  keep(buffer: ArrayBufferLike | undefined): void {
    if (buffer instanceof ArrayBuffer) this.kept.push(buffer);
  }

  /** To hand to another thread. */
  release(): ArrayBuffer | undefined {
    return this.kept.pop();
  }
}
