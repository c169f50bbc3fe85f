// The lossy frame of reference: equally spaced lines from a column's least value in a node to its greatest.
import { FINITE, type Span } from './box.js';
import { justBelow } from './coordinates.js';

/** The number of the last line. Integers that have a line each are stored exactly, in fewer bits. */
export function lastLine({ kinds, low, high }: Span, bits: number, integral: boolean): number {
  if (!(kinds & FINITE) || low === high) return 0;
  return Math.min(2 ** bits - 1, integral ? high - low : Infinity);
}

/** A value's code is the number of the last line that is not above it. */
export class Grid {
  readonly last: number;
  private readonly low: number;
  private readonly high: number;
  private readonly step: number;
  private readonly integral: boolean;

  constructor(frame: Span, bits: number, integral: boolean) {
    this.last = lastLine(frame, bits, integral);
    this.low = frame.low;
    this.high = frame.high;
    this.step = (frame.high - frame.low) / this.last;
    this.integral = integral;
  }

  /** Values outside the frame get the nearest code. */
  codeOf(value: number): number {
    if (value >= this.high) return this.last;
    if (value < this.low) return 0;
    const guess = Math.floor((value - this.low) / this.step);
    if (this.line(guess) <= value && value < this.line(guess + 1)) return guess;
    // Rounding has moved a line, or has made several fall together.
    let [reached, beyond] = [0, this.last];
    while (beyond - reached > 1) {
      const middle = Math.floor((reached + beyond) / 2);
      if (this.line(middle) <= value) reached = middle;
      else beyond = middle;
    }
    return reached;
  }

  /** The least value that has this code. */
  lowOf(code: number): number {
    return this.integral ? Math.ceil(this.line(code)) : this.line(code);
  }

  highOf(code: number): number {
    if (code >= this.last) return this.high;
    const next = this.line(code + 1);
    return this.integral ? Math.ceil(next) - 1 : justBelow(next);
  }

  private line(code: number): number {
    return code >= this.last ? this.high : Math.min(this.low + code * this.step, this.high);
  }
}
