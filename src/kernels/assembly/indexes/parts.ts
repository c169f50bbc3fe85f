// Integers as the parts that src/indexes/key-part.ts draws.
import { bitLength, i64At, setI32 } from '../access';
import { NULL_TAG } from '../order/keys';

const ZERO_TAG = 128;

/** A row with a gap is null. `out` needs 12 bytes a row, and `offsets` (u32) one more item than there are rows. */
export function writeIntegerParts(values: usize, gaps: usize, rows: i32, out: usize, offsets: usize): void {
  let at = out;
  setI32(offsets, 0, 0);
  for (let row = 0; row < rows; row++) {
    if (load<u8>(gaps + usize(row)) !== 0) store<u8>(at++, NULL_TAG);
    else {
      const value = i64At(values, row);
      const magnitude = u64(value < 0 ? -value : value);
      const digits = (bitLength(magnitude) + 6) / 7;
      store<u8>(at++, value < 0 ? ZERO_TAG - digits : ZERO_TAG + digits);
      for (let shift = 7 * digits - 7; shift >= 0; shift -= 7) {
        const digit = i32(magnitude >> u64(shift)) & 127;
        store<u8>(at++, value < 0 ? 128 - digit : digit + 1);
      }
    }
    store<u8>(at++, 0);
    setI32(offsets, row + 1, i32(at - out));
  }
}
