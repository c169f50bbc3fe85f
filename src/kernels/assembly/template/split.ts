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

const MAX_SLOTS = 16;
const LIMB_DIGITS = 18;
const NO_FIT = -1;
const VALUES = memory.data(MAX_SLOTS * 8, 16);

function sameBytes(a: usize, b: usize, length: i32): bool {
  for (let done = 0; done < length; done += 16) {
    const differences = i8x16.bitmask(i8x16.ne(v128.load(a + done), v128.load(b + done)));
    if (differences !== 0) return done + ctz(differences) >= length;
  }
  return true;
}

function digitsAt(text: usize, available: i32): i32 {
  for (let done = 0; done < available; done += 16) {
    const others = i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(text + done), i8x16.splat(0x30)), i8x16.splat(9)));
    if (others !== 0) return min(done + ctz(others), available);
  }
  return available;
}

/** Reads a number into `value` and returns its length, if writing it at `width` would give the same digits. */
function readDecimal(text: usize, available: i32, width: i32, value: usize): i32 {
  let length = inline.always(digitsAt(text, available));
  // A long run leaves whole limbs for the slots that follow.
  if (length > LIMB_DIGITS) length = ((length - 1) % LIMB_DIGITS) + 1;
  if (length < width || (length > width && load<u8>(text) === 0x30)) return NO_FIT;
  let number: u64 = 0;
  for (let i = 0; i < length; i++) number = number * 10 + <u64>(load<u8>(text + i) & 15);
  store<u64>(value, number);
  return length;
}

function readHex(text: usize, available: i32, width: i32, ten: u32, value: usize): i32 {
  const characters = v128.load(text);
  const isDigit = i8x16.lt_u(i8x16.sub(characters, i8x16.splat(0x30)), i8x16.splat(10));
  const isLetter = i8x16.lt_u(i8x16.sub(characters, i8x16.splat(<i8>ten)), i8x16.splat(6));
  if (min(ctz(~i8x16.bitmask(v128.or(isDigit, isLetter))), available) < width) return NO_FIT;

  const nibbles = i8x16.add(v128.and(characters, i8x16.splat(15)), v128.and(isLetter, i8x16.splat(9)));
  const pairs = v128.or(i16x8.shl(nibbles, 4), i16x8.shr_u(nibbles, 8));
  const reversed = i8x16.shuffle(pairs, pairs, 14, 12, 10, 8, 6, 4, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  store<u64>(value, <u64>i64x2.extract_lane(reversed, 0) >> <u64>(64 - width * 4));
  return width;
}

/** Leaves a string's numbers in VALUES and returns how many there are, or NO_FIT. */
function matchPattern(first: usize, text: usize, length: i32): i32 {
  let done = 0;
  let slot = 0;
  for (let step = first; ; step += STEP_BYTES, slot++) {
    const literal = literalLength(step);
    if (literal > length - done || !inline.always(sameBytes(text + done, literalOf(step), literal))) return NO_FIT;
    done += literal;
    if (slotKind(step) === END) break;
    const value = VALUES + slot * 8;
    const taken =
      slotKind(step) === DECIMAL
        ? inline.always(readDecimal(text + done, length - done, slotWidth(step), value))
        : inline.always(readHex(text + done, length - done, slotWidth(step), letterForTen(step), value));
    if (taken === NO_FIT) return NO_FIT;
    done += taken;
  }
  return done === length ? slot : NO_FIT;
}

/**
 * Gives each present string the first pattern that fits it, in zeroed i64 vectors: `patterns`, and those whose
 * addresses `slotVectors` lists. Returns the number of present strings that fit none.
 */
export function matchTemplates(
  set: usize,
  spans: usize,
  mask: usize,
  count: i32,
  patterns: usize,
  slotVectors: usize,
): i32 {
  let misfits = 0;
  for (let i = 0; i < count; i++) {
    if (mask !== 0 && load<u8>(mask + i) === 0) continue;
    let pattern: u32 = 0;
    let slots = NO_FIT;
    while (slots === NO_FIT && pattern < patternCount(set)) {
      slots = matchPattern(firstStep(set, ++pattern), load<usize>(spans + i * 8), load<i32>(spans + i * 8, 4));
    }
    if (slots === NO_FIT) misfits++;
    else store<i64>(patterns + i * 8, pattern);
    for (let slot = 0; slot < slots; slot++) {
      store<u64>(load<usize>(slotVectors + slot * 4) + i * 8, load<u64>(VALUES + slot * 8));
    }
  }
  return misfits;
}
