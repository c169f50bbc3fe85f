// A token table in memory has a place for every code of its width, so that no stored code can lead outside it:
//
//   texts    16 bytes × 2^width, zero-padded
//   lengths   1 byte  × 2^width, 0 for a code without a token

export const MAX_TOKEN_LENGTH = 16;

export function lengthsOf(table: usize, width: i32): usize {
  return table + (MAX_TOKEN_LENGTH << width);
}

/** A vector whose first `length` bytes are all ones. */
export function firstBytes(length: i32): v128 {
  return i8x16.gt_s(i8x16.splat(<i8>length), i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
}

/** Fills a zeroed table from the two runs of its stored form. Returns false if they do not agree. */
export function unfoldTokenTable(
  table: usize,
  width: i32,
  size: i32,
  heads: usize,
  tails: usize,
  tailBytes: i32,
): bool {
  let previous = i8x16.splat(0);
  let previousLength = 0;
  let used = 0;
  for (let code = 0; code < size; code++) {
    const head = <i32>load<u8>(heads + code);
    const shared = head >> 4;
    const added = (head & 15) + 1;
    if (shared > previousLength || shared + added > MAX_TOKEN_LENGTH || used + added > tailBytes) return false;
    previousLength = shared + added;
    previous = v128.bitselect(previous, v128.load(tails + used - shared), firstBytes(shared));
    v128.store(table + code * 16, v128.and(previous, firstBytes(previousLength)));
    store<u8>(lengthsOf(table, width) + code, previousLength);
    used += added;
  }
  return used === tailBytes;
}

/** Front-codes a sorted table into a byte of `heads` a token, and `tails`. Returns the length of `tails`. */
export function foldTokenTable(table: usize, width: i32, size: i32, heads: usize, tails: usize): i32 {
  let previous = i8x16.splat(0);
  let previousLength = 0;
  let used = 0;
  for (let code = 0; code < size; code++) {
    const text = v128.load(table + code * 16);
    const length = <i32>load<u8>(lengthsOf(table, width) + code);
    const shared = min(ctz(i8x16.bitmask(i8x16.ne(text, previous))), min(previousLength, length - 1));
    store<u8>(heads + code, (shared << 4) | (length - shared - 1));
    v128.store(tails + used, v128.load(table + code * 16 + shared));
    used += length - shared;
    previous = text;
    previousLength = length;
  }
  return used;
}

function sortsBefore(table: usize, lengths: usize, a: i32, b: i32): bool {
  const differences = i8x16.bitmask(i8x16.ne(v128.load(table + a * 16), v128.load(table + b * 16)));
  if (differences === 0) return load<u8>(lengths + a) < load<u8>(lengths + b);
  const column = table + ctz(differences);
  return load<u8>(column + a * 16) < load<u8>(column + b * 16);
}

/** Copies a table's tokens into the zeroed table `out`, in byte order. `scratch` takes 4 bytes a token. */
export function sortTokenTable(table: usize, width: i32, size: i32, scratch: usize, out: usize): void {
  const lengths = lengthsOf(table, width);
  let order = scratch;
  let merged = scratch + size * 2;
  for (let code = 0; code < size; code++) store<u16>(order + code * 2, code);
  for (let run = 1; run < size; run *= 2) {
    for (let at = 0; at < size; ) {
      const middle = min(at + run, size);
      const end = min(middle + run, size);
      for (let left = at, right = middle; at < end; at++) {
        const a = <i32>load<u16>(order + left * 2);
        const b = <i32>load<u16>(order + right * 2);
        const takeLeft = right === end || (left < middle && inline.always(sortsBefore(table, lengths, a, b)));
        store<u16>(merged + at * 2, select(a, b, takeLeft));
        left += <i32>takeLeft;
        right += <i32>!takeLeft;
      }
    }
    const spare = order;
    order = merged;
    merged = spare;
  }
  for (let code = 0; code < size; code++) {
    const source = <i32>load<u16>(order + code * 2);
    v128.store(out + code * 16, v128.load(table + source * 16));
    store<u8>(lengthsOf(out, width) + code, load<u8>(lengths + source));
  }
}
