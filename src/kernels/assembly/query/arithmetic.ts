import { i64At, setI64 } from '../access';
import { UNSURE } from './verdicts';

// As `query/vector/column-numbers.ts` lists them.
const ADD = 0;
const SUBTRACT = 1;
const MULTIPLY = 2;
const REMAINDER = 3;

/** Far enough below 2^63 to allow for the rounding of a product of doubles. */
const SAFE_PRODUCT: f64 = 9.2e18;

/** Marks a row in `gaps` as unsure where the result may not fit, or the divisor is 0. */
export function calculateIntegers(operator: i32, left: usize, right: usize, rows: i32, out: usize, gaps: usize): void {
  for (let row = 0; row < rows; row++) {
    const a = i64At(left, row);
    const b = i64At(right, row);
    let result: i64;
    let failed: bool;
    if (operator === ADD) {
      result = a + b;
      failed = ((a ^ result) & (b ^ result)) < 0;
    } else if (operator === SUBTRACT) {
      result = a - b;
      failed = ((a ^ b) & (a ^ result)) < 0;
    } else if (operator === MULTIPLY) {
      result = a * b;
      failed = abs(f64(a) * f64(b)) > SAFE_PRODUCT;
    } else {
      failed = b === 0;
      result = failed ? 0 : a % b;
    }
    setI64(out, row, result);
    if (failed && load<u8>(gaps + usize(row)) === 0) store<u8>(gaps + usize(row), UNSURE);
  }
}

export function calculateDoubles(operator: i32, left: usize, right: usize, rows: i32, out: usize): void {
  for (let at: usize = 0; at < usize(rows) << 3; at += 16) {
    const a = v128.load(left + at);
    const b = v128.load(right + at);
    if (operator === ADD) v128.store(out + at, f64x2.add(a, b));
    else if (operator === SUBTRACT) v128.store(out + at, f64x2.sub(a, b));
    else if (operator === MULTIPLY) v128.store(out + at, f64x2.mul(a, b));
    else if (operator === REMAINDER) {
      store<f64>(out + at, f64x2.extract_lane(a, 0) % f64x2.extract_lane(b, 0));
      store<f64>(out + at, f64x2.extract_lane(a, 1) % f64x2.extract_lane(b, 1), 8);
    } else v128.store(out + at, f64x2.div(a, b));
  }
}
