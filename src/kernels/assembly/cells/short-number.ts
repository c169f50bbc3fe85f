// Most numeric cells are plain and fit one word. Checking their spelling directly is several times quicker than
// printing them back, and accepts exactly the same ones.
import { MINUS, ZERO } from './digits';
import { Form, NUMBER } from './form';

export const NOT_SHORT = -1;

export function isPlainNumber(form: Form): bool {
  return (
    form.kind === NUMBER &&
    (form.prefixLength | form.suffixLength | form.style | form.mark) === 0 &&
    form.minDigits === 1
  );
}

/** For a cell of 1 to 8 bytes, `value * 8 + places`, or NOT_SHORT. No value gives that: 0.0000001 is too long. */
export function parseShortNumber(start: usize, length: usize, point: u64, minPlaces: i32): i64 {
  const negative = i32(load<u8>(start) === MINUS);
  let count = i32(length) - negative;
  const leading = load<u8>(start + usize(negative));
  // The last character goes to the top byte, and zeros fill in below the first.
  let digits = (load<u64>(start + usize(negative)) ^ 0x3030303030303030) << u64(64 - 8 * count);
  const others = ((digits + 0x7676767676767676) | digits) & 0x8080808080808080;
  let places = 0;
  if (others !== 0) {
    const shift = ctz(others) - 7;
    places = 7 - i32(shift >> 3);
    if (((digits >> shift) & 255) !== (point ^ ZERO) || (others & (others - 1)) !== 0 || places === 0) return NOT_SHORT;
    const whole = digits & ((u64(1) << shift) - 1);
    digits = (digits & (u64.MAX_VALUE << (shift + 8))) | (whole << 8);
    count -= places + 1;
  }
  const padded = i32(places > minPlaces) & i32(digits >> 56 === 0);
  digits = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
  digits = (digits * 100 + (digits >> 16)) & 0x0000ffff0000ffff;
  const magnitude = i64((digits * 10000 + (digits >> 32)) & 0xffffffff);
  const misspelled = i32(count < 1) | (i32(leading === ZERO) & i32(count > 1)) | (negative & i32(magnitude === 0));
  if (padded | misspelled | i32(places < minPlaces)) return NOT_SHORT;
  return (((magnitude ^ -i64(negative)) + i64(negative)) << 3) + i64(places);
}
