// The dialect that the CSV kernels work in. A character that the dialect lacks is -1.

export const LF = 10;
export const CR = 13;
export const CONTROL_Z = 26;
export const SPACE = 32;

export let delimiter = -1;
export let quote = -1;
export let escapeMark = -1;
export let spaced = false;
/** A backslash escapes outside quotes too. */
export let bareEscapes = false;
/** `\N` is a null among text. */
export let nullMarks = false;

export function setBackslashes(newBareEscapes: bool, newNullMarks: bool): void {
  bareEscapes = newBareEscapes;
  nullMarks = newNullMarks;
}

export function setDialect(newDelimiter: i32, newQuote: i32, newEscape: i32, newSpaced: bool): void {
  delimiter = newDelimiter;
  quote = newQuote;
  escapeMark = newEscape;
  spaced = newSpaced;
}

export function isLineEnd(byte: i32): bool {
  return byte === LF || byte === CR;
}

/** A vector to search for `character` with; one that the dialect lacks stands in as `fallback`. */
export function needle(character: i32, fallback: i32): v128 {
  return i8x16.splat(i8(character < 0 ? fallback : character));
}

/** A bit for each of the 16 bytes at `at` that is a line end, `first` or `second`. */
function specialBytes(at: usize, first: v128, second: v128): i32 {
  const bytes = v128.load(at);
  const lineEnds = v128.or(i8x16.eq(bytes, i8x16.splat(i8(LF))), i8x16.eq(bytes, i8x16.splat(i8(CR))));
  return i8x16.bitmask(v128.or(lineEnds, v128.or(i8x16.eq(bytes, first), i8x16.eq(bytes, second))));
}

/** A bit for each of the 64 bytes at `at` that is `wanted`. */
export function equalBits(at: usize, wanted: v128): u64 {
  const low =
    i8x16.bitmask(i8x16.eq(v128.load(at), wanted)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 16), wanted)) << 16);
  const high =
    i8x16.bitmask(i8x16.eq(v128.load(at, 32), wanted)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 48), wanted)) << 16);
  return u64(u32(low)) | (u64(high) << 32);
}

/** As `specialBytes`, for 64 bytes. */
export function specialBits(at: usize, special: v128): u64 {
  const low =
    inline.always(specialBytes(at, special, special)) | (inline.always(specialBytes(at + 16, special, special)) << 16);
  const high =
    inline.always(specialBytes(at + 32, special, special)) |
    (inline.always(specialBytes(at + 48, special, special)) << 16);
  return u64(u32(low)) | (u64(high) << 32);
}

/** The first line end, `first` or `second` from `from` on, or `end`. */
export function findSpecial(from: usize, end: usize, first: v128, second: v128): usize {
  let at = from;
  while (at < end) {
    const found = inline.always(specialBytes(at, first, second));
    if (found !== 0) {
      at += usize(ctz(found));
      break;
    }
    at += 16;
  }
  return min(at, end);
}

export function isSpaced(): bool {
  return spaced;
}
