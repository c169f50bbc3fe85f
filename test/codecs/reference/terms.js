// The terms and the range decoder of docs/format-codecs.md. This folder follows that page, not the kernels.

export const i64 = (x) => BigInt.asIntN(64, x);
export const abs = (x) => (x < 0n ? i64(-x) : x);
export const len = (x) => (BigInt(x) === 0n ? 0 : BigInt.asUintN(64, BigInt(x)).toString(2).length);
export const mag = (x) => len(x < 0n ? ~x : x);
export const pair = (a, b) => Number(i64((BigInt(a) * 0x2545f4914f6cdd1dn + BigInt(b)) * 0x5851f42d4c957f2dn) >> 32n);

export function clamp(x, least, most) {
  if (x < least) return least;
  if (x > most) return most;
  return x;
}

export function coarse(x, digits) {
  const dropped = Math.max(mag(x) - 1 - digits, 0);
  return 256 * dropped + Number(x >> BigInt(dropped));
}

export class RangeDecoder {
  range = 2 ** 32 - 1;
  offset = 0;
  position = 0;

  constructor(bytes) {
    this.bytes = bytes;
    for (let i = 0; i < 4; i++) this.readByte();
  }

  readByte() {
    this.offset = this.offset * 256 + (this.bytes[this.position++] ?? 0);
  }

  narrow(skipped, range) {
    this.offset -= skipped;
    for (this.range = range; this.range < 2 ** 24; this.range *= 256) this.readByte();
  }

  symbol(frequencies) {
    const share = Math.floor(this.range / frequencies.reduce((a, b) => a + b));
    let first = 0;
    let symbol = 0;
    while (first + frequencies[symbol] <= this.offset / share) first += frequencies[symbol++];
    this.narrow(first * share, frequencies[symbol] * share);
    return symbol;
  }

  uniform(total) {
    return this.symbol(new Array(total).fill(1));
  }

  raw(width) {
    let bits = 0n;
    for (let left = width; left > 0; left -= 12) {
      const piece = Math.min(left, 12);
      bits = (bits << BigInt(piece)) + BigInt(this.uniform(2 ** piece));
    }
    return bits;
  }

  bit(chance) {
    const bound = Math.floor((this.range * chance) / 65536);
    const bit = this.offset < bound;
    this.narrow(bit ? 0 : bound, bit ? bound : this.range - bound);
    return bit;
  }
}
