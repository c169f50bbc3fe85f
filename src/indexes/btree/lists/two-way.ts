// Numbers of 7 bits a byte, highest first, that can be read from either end. The top bits mark a number's edges:
//
//   | 0 |      | 1 | 1 |      | 1 | 0 | ... | 0 | 1 |
import type { ByteWriter } from '../../../bytes/writer.js';
import { checkStored } from '../../../errors.js';
import { uintBytes } from '../tree/sizes.js';

const EDGE = 128;

export function writeTwoWay(out: ByteWriter, value: number): void {
  const last = uintBytes(value) - 1;
  for (let digit = last; digit >= 0; digit--) {
    const edge = last > 0 && (digit === last || digit === 0);
    out.byte((Math.floor(value / 128 ** digit) & 127) | (edge ? EDGE : 0));
  }
}

export class TwoWayReader {
  private readonly bytes: Uint8Array;
  /** Between two numbers. */
  position: number;

  constructor(bytes: Uint8Array, position: number) {
    this.bytes = bytes;
    this.position = position;
  }

  next(): number {
    let byte = this.bytes[this.position++];
    if (byte < EDGE) return byte;
    let value = byte - EDGE;
    do {
      byte = this.bytes[this.position++];
      value = 128 * value + (byte & 127);
    } while (byte < EDGE);
    checkStored(byte !== undefined, 'a RID list ends early');
    return value;
  }

  previous(): number {
    let byte = this.bytes[--this.position];
    if (byte < EDGE) return byte;
    let [value, weight] = [byte - EDGE, 1];
    do {
      byte = this.bytes[--this.position];
      weight *= 128;
      value += weight * (byte & 127);
    } while (byte < EDGE);
    checkStored(byte !== undefined, 'a RID list ends early');
    return value;
  }
}
