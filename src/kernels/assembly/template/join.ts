import {
  DECIMAL,
  END,
  firstStep,
  letterForTen,
  literalLength,
  literalOf,
  patternCount,
  STEP_BYTES,
  slotKind,
  slotWidth,
} from './steps';

const EIGHT_DIGITS: u64 = 100000000;

/** The eight digits of a value below 10^8, a byte each, the first lowest. Each step halves every lane at once. */
function spreadDigits(value: u64): u64 {
  const tenThousands = (value * 109951163) >> 40;
  const fours = tenThousands | ((value - tenThousands * 10000) << 32);
  const hundreds = ((fours * 5243) >> 19) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

/** Writes a value with zeros in front up to `width` digits, and returns the end. */
function writeDecimal(out: usize, value: u64, width: i32): usize {
  const isLong = value >= EIGHT_DIGITS || width > 8;
  const leading = isLong ? value / EIGHT_DIGITS : 0;
  const at = isLong ? writeDecimal(out, leading, max(width - 8, 1)) : out;
  const digits = inline.always(spreadDigits(value - leading * EIGHT_DIGITS));
  const skipped = isLong ? 0 : min(<i32>ctz(digits) >> 3, 8 - width);
  store<u64>(at, (digits | 0x3030303030303030) >> <u64>(skipped * 8));
  return at + 8 - skipped;
}

function writeHex(out: usize, value: u64, width: i32, ten: u32): usize {
  const bytes = i64x2.splat(value << (<u64>(64 - width * 4)));
  const high = i8x16.shr_u(bytes, 4);
  const low = v128.and(bytes, i8x16.splat(15));
  const nibbles = i8x16.shuffle(high, low, 7, 23, 6, 22, 5, 21, 4, 20, 3, 19, 2, 18, 1, 17, 0, 16);
  const letters = v128.and(i8x16.gt_s(nibbles, i8x16.splat(9)), i8x16.splat(<i8>(ten - 0x3a)));
  v128.store(out, i8x16.add(i8x16.add(nibbles, i8x16.splat(0x30)), letters));
  return out + width;
}

function writePattern(first: usize, slotVectors: usize, row: i32, out: usize): usize {
  let at = out;
  for (let step = first, slot = 0; ; step += STEP_BYTES, slot++) {
    for (let done = 0; done < literalLength(step); done += 16) v128.store(at + done, v128.load(literalOf(step) + done));
    at += literalLength(step);
    if (slotKind(step) === END) break;
    const value = load<u64>(load<usize>(slotVectors + slot * 4) + row * 8);
    at =
      slotKind(step) === DECIMAL
        ? writeDecimal(at, value, slotWidth(step))
        : writeHex(at, value, slotWidth(step), letterForTen(step));
  }
  return at;
}

/**
 * Writes the text and the span of each row from `from` up to `to` that has a pattern, and returns the end of the
 * text. A pattern number that the set lacks gives an empty string. `out` has the set's `maxLength` for each row.
 */
export function joinTemplates(
  set: usize,
  patterns: usize,
  slotVectors: usize,
  from: i32,
  to: i32,
  out: usize,
  outSpans: usize,
): usize {
  let at = out;
  for (let i = from; i < to; i++) {
    const pattern = load<u64>(patterns + i * 8);
    if (pattern === 0) continue;
    const start = at;
    if (pattern <= <u64>patternCount(set))
      at = inline.always(writePattern(firstStep(set, <u32>pattern), slotVectors, i, at));
    store<u32>(outSpans + i * 8, start);
    store<u32>(outSpans + i * 8, at - start, 4);
  }
  return at;
}
