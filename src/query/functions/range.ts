// The errors of arithmetic.
import { FrcError } from '../../errors.js';
import type { Scalar, Typed } from '../expression.js';
import { DAY_TICKS, tenTo } from '../scalars.js';

const EXACT_LIMIT = tenTo(38);
/** The days of the years 1 to 9999. */
export const DAYS = { first: -719_162n, end: 2_932_897n };

export function overflow(cause: string): FrcError {
  return new FrcError('limit', `overflow: ${cause}`);
}

export function checkDivisor(divisor: Scalar): void {
  if (divisor === 0n || divisor === 0)
    throw new FrcError('usage', 'division by zero; nullif(divisor, 0) gives null instead');
}

/** An infinity is no overflow if it came from the `inputs`. */
export function checkRange<T extends Scalar>(result: T, { type }: Typed, inputs: readonly Scalar[] = []): T {
  if (typeof result === 'number') {
    if (Math.abs(result) === Infinity && inputs.every(Number.isFinite))
      throw overflow('a result is too large for a float');
  } else if (typeof result === 'bigint' && type === 'exact') {
    if (result >= EXACT_LIMIT || result <= -EXACT_LIMIT)
      throw overflow('a result has more than 38 digits; CAST to DOUBLE for a wider range');
  } else if (typeof result === 'bigint') {
    const day = type === 'date' ? 1n : DAY_TICKS;
    if (result < DAYS.first * day || result >= DAYS.end * day) throw overflow('a date is outside the years 1 to 9999');
  }
  return result;
}
