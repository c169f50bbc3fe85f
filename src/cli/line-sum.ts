function mix(value: number, multiplier: number): number {
  const product = Math.imul(value ^ (value >>> 16), multiplier);
  return product ^ (product >>> 15);
}

/**
 * A checksum of the lines of a text that does not depend on their order, nor on whether the last one ends.
 * A zero at a line's start is passed over, since in UTF-16 it is part of a line end.
 */
export class LineSum {
  private line = [0, 0];
  private readonly total = [0, 0];

  add(bytes: Uint8Array): void {
    let [low, high] = this.line;
    for (const byte of bytes) {
      if (byte === 10 || byte === 13) {
        this.total[0] = (this.total[0] + mix(low, 0x85ebca6b)) | 0;
        this.total[1] = (this.total[1] + mix(high, 0xc2b2ae35)) | 0;
        low = high = 0;
      } else if (byte !== 0 || low !== 0) {
        low = mix(low + byte + 1, 0x2c1b3c6d);
        high = mix(high + low, 0x297a2d39);
      }
    }
    this.line = [low, high];
  }

  finish(): string {
    this.add(Uint8Array.of(10));
    return this.total.join();
  }
}
