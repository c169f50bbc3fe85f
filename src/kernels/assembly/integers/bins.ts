// Merges neighbouring buckets into the bins that code a column in the fewest bits.
import { bitLength, i32At, i64At, setI32, setI64 } from '../access';
import { bucketOf, roughLog2, WINDOW, windowStart } from './buckets';

const MAX_PRECISION = 5;
const MAX_BUCKETS = 128 << MAX_PRECISION;
/** One symbol stays free for "the same as before". */
const MAX_BINS = 255;
/** Bounds the search; a bin that would span more buckets is cut in two at little cost. */
const MAX_MERGED = 96;

const COUNTS = memory.data(MAX_BUCKETS * 4);
const LOWS = memory.data(MAX_BUCKETS * 8);
const HIGHS = memory.data(MAX_BUCKETS * 8);
const USED = memory.data(MAX_BUCKETS * 4);
const COSTS = memory.data((MAX_BUCKETS + 1) * 8);
const STARTS = memory.data((MAX_BUCKETS + 1) * 4);

const NEAR = memory.data(WINDOW * 4, 16);

function addToBucket(value: i64, times: i32, centre: i64, precision: i32): void {
  const bucket = inline.always(bucketOf(value, centre, precision));
  const seen = i32At(COUNTS, bucket);
  setI32(COUNTS, bucket, seen + times);
  if (seen === 0 || value < i64At(LOWS, bucket)) setI64(LOWS, bucket, value);
  if (seen === 0 || value > i64At(HIGHS, bucket)) setI64(HIGHS, bucket, value);
}

/** NEAR is all zeros before and after. */
function countInBuckets(values: usize, count: i32, centre: i64, precision: i32): void {
  const first = windowStart(centre);
  // Going through the window must cost less than it saves.
  const window = count >= WINDOW / 8 ? WINDOW : 0;
  for (let i = 0; i < count; i++) {
    const value = i64At(values, i);
    const near = u64(value - first);
    if (near < u64(window)) setI32(NEAR, i32(near), i32At(NEAR, i32(near)) + 1);
    else inline.always(addToBucket(value, 1, centre, precision));
  }
  for (let four = 0; four < window; four += 4) {
    if (!v128.any_true(v128.load(NEAR + usize(4 * four)))) continue;
    for (let near = four; near < four + 4; near++) {
      if (i32At(NEAR, near) > 0) addToBucket(first + i64(near), i32At(NEAR, near), centre, precision);
      setI32(NEAR, near, 0);
    }
  }
}

/** Fills the tables with the buckets that are not empty, in order, and returns their number. */
function fillBuckets(values: usize, count: i32, centre: i64, precision: i32): i32 {
  const buckets = 128 << precision;
  memory.fill(COUNTS, 0, usize(buckets) << 2);
  countInBuckets(values, count, centre, precision);
  let used = 0;
  for (let bucket = 0; bucket < buckets; bucket++) {
    if (i32At(COUNTS, bucket) === 0) continue;
    setI32(COUNTS, used, i32At(COUNTS, bucket));
    setI64(LOWS, used, i64At(LOWS, bucket));
    setI64(HIGHS, used, i64At(HIGHS, bucket));
    setI32(USED, used++, bucket);
  }
  return used;
}

/** Leaves in STARTS, for each end, where its last bin begins; returns the number of bins. */
function mergeBuckets(used: i32, count: i32, binBits: f64): i32 {
  const all = roughLog2(f32(count));
  store<f64>(COSTS, 0);
  for (let end = 1; end <= used; end++) {
    let best = f64.MAX_VALUE;
    let members = 0;
    for (let start = end - 1; start >= max(0, end - MAX_MERGED); start--) {
      members += i32At(COUNTS, start);
      const width = bitLength(u64(i64At(HIGHS, end - 1) - i64At(LOWS, start)));
      const each = all - inline.always(roughLog2(f32(members))) + f32(width);
      const cost = load<f64>(COSTS + (usize(start) << 3)) + f64(members) * f64(each) + binBits;
      if (cost < best) {
        best = cost;
        setI32(STARTS, end, start);
      }
    }
    store<f64>(COSTS + (usize(end) << 3), best);
  }
  let bins = 0;
  for (let end = used; end > 0; end = i32At(STARTS, end)) bins++;
  return bins;
}

/** Writes each bin's lowest value (i64), offset width and count (i32), and each bucket's bin (u8). */
export function chooseBins(
  values: usize,
  count: i32,
  centre: i64,
  precision: i32,
  lows: usize,
  widths: usize,
  counts: usize,
  binOfBucket: usize,
): i32 {
  const used = fillBuckets(values, count, centre, precision);
  let bins = MAX_BINS + 1;
  for (let binBits: f64 = 32; bins > MAX_BINS; binBits *= 2) bins = mergeBuckets(used, count, binBits);
  for (let end = used, bin = bins - 1; end > 0; end = i32At(STARTS, end), bin--) {
    const start = i32At(STARTS, end);
    let members = 0;
    for (let i = start; i < end; i++) {
      members += i32At(COUNTS, i);
      store<u8>(binOfBucket + usize(i32At(USED, i)), bin);
    }
    setI64(lows, bin, i64At(LOWS, start));
    setI32(widths, bin, bitLength(u64(i64At(HIGHS, end - 1) - i64At(LOWS, start))));
    setI32(counts, bin, members);
  }
  return bins;
}
