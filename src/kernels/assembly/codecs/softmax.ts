// Turns sixteen scores into chances, and codes a symbol by them. Sixteen i16 lanes travel as a low and a high vector.
import { decoding, peekShare, takeShares } from './range-coder';

export const SYMBOLS = 16;

/** Sixteen lanes of ones and then sixteen of zeros, so that a load at an offset masks the first few lanes. */
const LEADING = memory.data<i64>([-1, -1, -1, -1, 0, 0, 0, 0], 16);
/** A zero, then the running totals of the chances. */
const totals = memory.data(2 + 2 * SYMBOLS, 16);
/** Set before coding. A score higher by 256 makes a symbol twice as likely. */
export const scores = memory.data(2 * SYMBOLS, 16);
/** The chances of the latest symbol's alphabet, in 32768ths. */
export const chances = memory.data(2 * SYMBOLS, 16);

function greatestLane(lanes: v128): v128 {
  const four = i16x8.max_s(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  const two = i16x8.max_s(four, i32x4.shuffle(four, four, 1, 0, 3, 2));
  return i16x8.max_s(two, i16x8.shuffle(two, two, 1, 0, 3, 2, 5, 4, 7, 6));
}

export function sumOfLanes(lanes: v128): i32 {
  const two = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.add(two, i32x4.shuffle(two, two, 1, 0, 3, 2)), 0);
}

/** About 32767 / 2^(gap / 256), linear between powers of two. */
function halvings(gaps: v128): v128 {
  const gap = i16x8.min_u(gaps, i16x8.splat(4095));
  // Lanes cannot shift by different amounts, so each byte of 32768 >> whole is looked up.
  const whole = i16x8.shr_u(gap, 8);
  const indexes = i8x16.sub(v128.or(whole, i16x8.shl(whole, 8)), i16x8.splat(8));
  const power = i8x16.swizzle(i8x16(-128, 64, 32, 16, 8, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0), indexes);
  const fraction = i16x8.sub(i16x8.shr_u(i16x8.shl(gap, 8), 2), i16x8.splat(32767));
  // Both factors are negated, since +32768 does not fit a lane.
  return i16x8.q15mulr_sat_s(i16x8.neg(power), fraction);
}

function runningTotals(lanes: v128): v128 {
  const pairs = i16x8.add(lanes, i64x2.shl(lanes, 16));
  const fours = i16x8.add(pairs, i64x2.shl(pairs, 32));
  return i16x8.add(fours, i16x8.shuffle(fours, i16x8.splat(0), 8, 8, 8, 8, 3, 3, 3, 3));
}

/** Codes one of the first `size` symbols. */
export function codeByScores(symbol: i32, size: i32): i32 {
  const lowScores = v128.load(scores);
  const highScores = v128.load(scores, 16);
  const lowMask = v128.load(LEADING + 2 * (SYMBOLS - size));
  const highMask = v128.load(LEADING + 2 * (SYMBOLS - size), 16);
  const least = i16x8.splat(-32768);
  const best = inline.always(
    greatestLane(i16x8.max_s(v128.bitselect(lowScores, least, lowMask), v128.bitselect(highScores, least, highMask))),
  );
  const lowOdds = v128.and(inline.always(halvings(i16x8.sub(best, lowScores))), lowMask);
  const highOdds = v128.and(inline.always(halvings(i16x8.sub(best, highScores))), highMask);
  const sum = inline.always(sumOfLanes(i32x4.extadd_pairwise_i16x8_u(i16x8.add(lowOdds, highOdds))));
  const scale = i16x8.splat(i16(u32(32750 << 15) / u32(sum)));
  // Subtracting the mask adds 1, so that every symbol stays possible.
  const low = i16x8.sub(i16x8.q15mulr_sat_s(lowOdds, scale), lowMask);
  const high = i16x8.sub(i16x8.q15mulr_sat_s(highOdds, scale), highMask);
  v128.store(chances, low);
  v128.store(chances, high, 16);

  const lowTotals = inline.always(runningTotals(low));
  const highTotals = i16x8.add(inline.always(runningTotals(high)), i16x8.splat(i16x8.extract_lane_u(lowTotals, 7)));
  v128.store(totals, lowTotals, 2);
  v128.store(totals, highTotals, 18);
  const total = u32(i16x8.extract_lane_u(highTotals, 7));
  let coded = symbol;
  if (decoding) {
    const share = i16x8.splat(i16(inline.always(peekShare(total))));
    coded = popcnt(i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.le_u(lowTotals, share), i16x8.le_u(highTotals, share))));
  }
  inline.always(takeShares(load<u16>(totals + 2 * coded), load<u16>(chances + 2 * coded), total));
  return coded;
}
