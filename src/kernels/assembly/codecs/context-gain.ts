// Estimates what a related column tells about a column, by predicting a sample with it and without it. Each row is
// predicted before it is counted, so the cost of learning is included. Only the encoder's choices depend on this,
// and IEEE arithmetic gives the same answer everywhere.
import { originOf } from './integer-model';
import { at, coarse, hashPair, magnitude } from './magnitudes';

const BLOCK = 8;
const MAX_BLOCKS = 192;
const TABLE_BITS = 13;
const TABLE_BYTES = 2 << TABLE_BITS;
/** Tallies of values, of contexts and of pairs, exact and then coarse. */
const tallies = memory.data(6 * TABLE_BYTES, 16);

/** Counts one more of `key` in a table, and returns the count before. */
function bump(table: i32, key: i32): f32 {
  const address = tallies + table * TABLE_BYTES + ((u32(key) >> (32 - TABLE_BITS)) << 1);
  // The top five bits check the key, since a false pair would pass for a gain.
  const check = ((key >> 8) & 31) << 11;
  const found = i32(load<u16>(address)) ^ check;
  const count = select<i32>(found, 0, found < 2048);
  store<u16>(address, check | (count + 1));
  return f32(count);
}

/** Whether the column is better seen as changes from row to row, as the model would see it. */
function isSmooth(values: usize, count: i32, step: i32): bool {
  let saved = 0;
  for (let row = step; row < count; row += step) {
    const value = at(values, row);
    saved += magnitude(value - at(values, row - step)) - magnitude(value - at(values, row - 1)) - 2;
  }
  return saved > 0;
}

function pair(exact: f32, rough: f32): v128 {
  return f32x4(exact, exact, rough, rough);
}

/** Bits saved per row of the column. */
export function sampleContextGain(values: usize, mask: usize, context: usize, count: i32): f32 {
  if (count < 2) return 0;
  memory.fill(tallies, 0, 6 * TABLE_BYTES);
  const step = (count >> 5) + 1;
  const smooth = isSmooth(values, count, step);
  const valueOrigin = originOf(values, count, step);
  const contextOrigin = originOf(context, count, step);
  const digits = i32(count >= 1024);

  // Four predictors run side by side: exact and coarse, each quick and slow to trust a context.
  const priors = f32x4(1, 24, 6, 48);
  let odds = f32x4.splat(1);
  let exponents = i32x4.splat(0);
  let seen: f32 = 0;
  let repeats: f32 = 0;
  let chanceRepeats: f32 = 0;
  let steadyRows: f32 = 0;
  let steadyRepeats: f32 = 0;
  const stride = max(BLOCK, (count + MAX_BLOCKS - 1) / MAX_BLOCKS);
  for (let block = 1; block < count; block += stride) {
    // What the previous row tells anyway is no gain.
    const stickiness = max<f32>(repeats - chanceRepeats, 0) / (seen - chanceRepeats + 2);
    for (let row = block; row < min(block + BLOCK, count); row++) {
      if (mask !== 0 && load<u8>(mask + row) === 0) continue;
      const value = at(values, row);
      const related = at(context, row);
      const previous = at(values, row - 1);
      const previousRelated = at(context, row - 1);
      const roughValue = coarse(value - (smooth ? previous : valueOrigin), digits);
      const roughRelated = coarse(related - (smooth ? previousRelated : contextOrigin), digits);

      seen += 1;
      const valueCounts = pair(bump(0, hashPair(value, 1)), bump(3, hashPair(roughValue, 1)));
      const contextCounts = pair(bump(1, hashPair(related, 2)), bump(4, hashPair(roughRelated, 2)));
      const pairCounts = pair(bump(2, hashPair(value, related)), bump(5, hashPair(roughValue, roughRelated)));
      // Collisions can leave a pair counted more often than its parts.
      const together = f32x4.pmin(pairCounts, f32x4.pmin(valueCounts, contextCounts));
      const alone = f32x4.div(f32x4.add(valueCounts, pair(0.05, 0.3)), f32x4.splat(seen));
      const informed = f32x4.div(f32x4.add(together, f32x4.mul(priors, alone)), f32x4.add(contextCounts, priors));

      const repeated = f32(value === previous);
      const sticky = f32x4.splat((repeated * stickiness) / (1 - stickiness));
      odds = f32x4.mul(odds, f32x4.div(f32x4.add(informed, sticky), f32x4.add(alone, sticky)));
      repeats += repeated;
      chanceRepeats += min<f32>(f32x4.extract_lane(alone, 0), 1);
      steadyRows += f32(related === previousRelated);
      steadyRepeats += repeated * f32(related === previousRelated);
    }
    // Moving the exponents out keeps the product in range.
    exponents = i32x4.add(exponents, i32x4.sub(i32x4.shr_u(odds, 23), i32x4.splat(127)));
    odds = v128.bitselect(odds, f32x4.splat(1), i32x4.splat(0x7fffff));
  }
  const exact = max(i32x4.extract_lane(exponents, 0), i32x4.extract_lane(exponents, 1));
  const rough = max(i32x4.extract_lane(exponents, 2), i32x4.extract_lane(exponents, 3));
  const inStep =
    choiceBits(repeats, seen) -
    choiceBits(steadyRepeats, steadyRows) -
    choiceBits(repeats - steadyRepeats, seen - steadyRows);
  const sampled = min(count - 1, ((count - 2) / stride + 1) * BLOCK);
  return max<f32>(max(f32(max(exact, rough)), inStep) - 4, 0) / f32(sampled);
}

/** The bits needed to say which `chosen` of `total` rows. */
function choiceBits(chosen: f32, total: f32): f32 {
  return weightedLog(total) - weightedLog(chosen) - weightedLog(total - chosen);
}

function weightedLog(count: f32): f32 {
  return count > 0 ? count * Mathf.log2(count) : 0;
}
