// Verdicts on the values of a frame, taken from its packed offsets: see ../integers/frame.ts.
import { i64At } from '../access';
import { lowBits } from '../integers/bits';
import { base, openFrame, width } from '../integers/frame';
import { UNSEEN } from './entries';
import { findVerdict, YES } from './verdicts';

// What became of a view.
const DECLINED = 0;
const COMPARED = 1;
const SETTLED = 2;

/** An offset this wide fits an i32 lane, at whichever bit of a byte it starts. */
const NARROW = 25;
/** Each range takes a pass. For more, or for wider offsets, unpacking is quicker. */
const MAX_EDGES = 4;
const SWIZZLED = 4;
const TABLE = memory.data(16);

/** The bytes that hold each of four offsets, the first of which starts `bit` bits into a vector. */
function laneBytes(bit: i32, bits: i32): v128 {
  const starts = i32x4.shr_u(i32x4(bit, bit + bits, bit + 2 * bits, bit + 3 * bits), 3);
  return i32x4.add(i32x4.mul(starts, i32x4.splat(0x01010101)), i32x4.splat(0x03020100));
}

function lift(bit: i32, bits: i32): i32 {
  return 1 << (32 - bits - (bit & 7));
}

/** Lanes cannot be shifted each by its own count, but these factors move each offset to the top of its lane. */
function laneFactors(bit: i32, bits: i32): v128 {
  return i32x4(lift(bit, bits), lift(bit + bits, bits), lift(bit + 2 * bits, bits), lift(bit + 3 * bits, bits));
}

/** Below each offset lie bits of no meaning. */
function fourOffsets(at: usize, bytes: v128, factors: v128): v128 {
  return i32x4.mul(i8x16.swizzle(v128.load(at), bytes), factors);
}

/** Flips the verdicts of the offsets from `low` to below `low + span`. Eight offsets take `width` bytes. */
function flipRange(start: usize, bit: i32, rows: i32, low: i32, span: i32, out: usize): void {
  const bits = width;
  const middle = bit + 4 * bits;
  const second = usize(middle >> 3);
  const firstBytes = laneBytes(bit, bits);
  const firstFactors = laneFactors(bit, bits);
  const secondBytes = laneBytes(middle & 7, bits);
  const secondFactors = laneFactors(middle, bits);
  // Lanes compare as signed, so the range is moved to start at the least i32.
  const origin = i32x4.splat((low << (32 - bits)) ^ i32.MIN_VALUE);
  const limit = i32x4.splat((span << (32 - bits)) ^ i32.MIN_VALUE);
  const yes = i8x16.splat(YES);
  for (let to = out, at = start; to < out + usize(rows); to += 16, at += usize(2 * bits)) {
    const next = at + usize(bits);
    const a = i32x4.lt_s(i32x4.sub(fourOffsets(at, firstBytes, firstFactors), origin), limit);
    const b = i32x4.lt_s(i32x4.sub(fourOffsets(at + second, secondBytes, secondFactors), origin), limit);
    const c = i32x4.lt_s(i32x4.sub(fourOffsets(next, firstBytes, firstFactors), origin), limit);
    const d = i32x4.lt_s(i32x4.sub(fourOffsets(next + second, secondBytes, secondFactors), origin), limit);
    const inside = i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d));
    v128.store(to, v128.xor(v128.load(to), v128.and(inside, yes)));
  }
}

/** As `integersWithin`, for the values from number `first` on. It may decline if edges lie inside the frame. */
export function frameWithin(frame: usize, first: i32, rows: i32, edges: usize, count: i32, out: usize): i32 {
  const packed = openFrame(frame);
  const mask = lowBits(width);
  let from = 0;
  while (from < count && i64At(edges, from) <= base) from++;
  let to = from;
  while (to < count && u64(i64At(edges, to) - base) <= mask) to++;
  if (to - from > (width <= NARROW ? MAX_EDGES : 0)) return DECLINED;
  memory.fill(out, u8(from & 1) * YES, rows);
  const position = u64(first) * u64(width);
  const start = packed + usize(position >> 3);
  for (let edge = from; edge < to; edge += 2) {
    const low = u64(i64At(edges, edge) - base);
    const span = (edge + 1 < to ? u64(i64At(edges, edge + 1) - base) : mask + 1) - low;
    flipRange(start, i32(position & 7), rows, i32(low), i32(span), out);
  }
  return from === to ? SETTLED : COMPARED;
}

/** Offsets of 1 to 4 bits pick their bytes from the 16 of TABLE. */
function swizzleOffsets(start: usize, bit: i32, rows: i32, out: usize): void {
  const bits = width;
  const middle = bit + 4 * bits;
  const firstBytes = laneBytes(bit, bits);
  const firstFactors = laneFactors(bit, bits);
  const secondBytes = laneBytes(middle, bits);
  const secondFactors = laneFactors(middle, bits);
  const table = v128.load(TABLE);
  for (let to = out, at = start; to < out + usize(rows); to += 16, at += usize(2 * bits)) {
    const a = i32x4.shr_u(fourOffsets(at, firstBytes, firstFactors), 32 - bits);
    const b = i32x4.shr_u(fourOffsets(at, secondBytes, secondFactors), 32 - bits);
    const c = i32x4.shr_u(fourOffsets(at + usize(bits), firstBytes, firstFactors), 32 - bits);
    const d = i32x4.shr_u(fourOffsets(at + usize(bits), secondBytes, secondFactors), 32 - bits);
    v128.store(to, i8x16.swizzle(table, i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d))));
  }
}

/** Gives each row the byte that `entries` has for its code. It declines if a row's entry is yet to be judged. */
export function entriesOfFrame(frame: usize, first: i32, rows: i32, entries: usize, size: i32, out: usize): i32 {
  const packed = openFrame(frame);
  const bits = width;
  if (u64(base) >= u64(size) || bits > NARROW) return DECLINED;
  const table = entries + usize(base);
  const reach = min(size - i32(base), 1 << bits);
  const lowest = load<u8>(table);
  // A code past the table's end is damage, which is reported once the codes are unpacked.
  if (
    lowest !== UNSEEN &&
    reach === 1 << bits &&
    reach <= rows &&
    findVerdict(table, 0, reach, lowest, false) === reach
  ) {
    memory.fill(out, lowest, rows);
    return SETTLED;
  }
  let position = u64(first) * u64(bits);
  if (bits > 0 && bits <= SWIZZLED) {
    memory.fill(TABLE, UNSEEN, 16);
    memory.copy(TABLE, table, reach);
    swizzleOffsets(packed + usize(position >> 3), i32(position & 7), rows, out);
    return findVerdict(out, 0, rows, UNSEEN, true) === rows ? COMPARED : DECLINED;
  }
  const mask = (u32(1) << bits) - 1;
  for (let row = 0; row < rows; row++, position += u64(bits)) {
    const offset = (load<u32>(packed + usize(position >> 3)) >> u32(position & 7)) & mask;
    if (offset >= u32(reach)) return DECLINED;
    const verdict = load<u8>(table + usize(offset));
    if (verdict === UNSEEN) return DECLINED;
    store<u8>(out + usize(row), verdict);
  }
  return COMPARED;
}
