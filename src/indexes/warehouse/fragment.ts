// Row ids are cut into segments. A set's ids in one segment are its *fragment* there.

export const SEGMENT_IDS = 65_536;
export const SEGMENT_WORDS = SEGMENT_IDS / 32;
/** A longer list would be larger than the bitmap. */
const MAX_LISTED = SEGMENT_IDS / 16;

/** It is never empty, and never changes. */
export interface Fragment {
  size: number;
  /** Ascending offsets in the segment, or a bitmap of `SEGMENT_WORDS`. */
  rows: Uint16Array | Int32Array;
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function countAllBits(words: Int32Array): number {
  let count = 0;
  for (let at = 0; at < words.length; at++) count += countBits(words[at]);
  return count;
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** Writes `first` plus the position of each set bit. */
export function listBits(words: Int32Array, first: number, out: Uint16Array | Float64Array): void {
  for (let at = 0, count = 0; at < words.length; at++)
    for (let word = words[at]; word !== 0; word &= word - 1) out[count++] = first + 32 * at + lowestBit(word);
}

export function fragmentOfWords(words: Int32Array): Fragment | undefined {
  const size = countAllBits(words);
  if (size > MAX_LISTED) return { size, rows: words };
  const rows = new Uint16Array(size);
  listBits(words, 0, rows);
  return size > 0 ? { size, rows } : undefined;
}

export function fragmentOfList(offsets: Uint16Array): Fragment | undefined {
  const listed = { size: offsets.length, rows: offsets };
  if (listed.size > MAX_LISTED) return { size: listed.size, rows: wordsOf(listed) };
  return listed.size > 0 ? listed : undefined;
}

/** Do not change them. */
export function wordsOf({ rows }: Fragment): Int32Array {
  if (rows instanceof Int32Array) return rows;
  const words = new Int32Array(SEGMENT_WORDS);
  for (let at = 0; at < rows.length; at++) words[rows[at] >>> 5] |= 1 << rows[at];
  return words;
}

export function intersect(left: Fragment, right: Fragment): Fragment | undefined {
  const [{ rows }, larger] = left.size <= right.size ? [left, right] : [right, left];
  const words = wordsOf(larger);
  if (rows instanceof Int32Array) {
    const both = new Int32Array(SEGMENT_WORDS);
    for (let at = 0; at < SEGMENT_WORDS; at++) both[at] = rows[at] & words[at];
    return fragmentOfWords(both);
  }
  const kept = new Uint16Array(rows.length);
  let size = 0;
  for (let at = 0; at < rows.length; at++) {
    kept[size] = rows[at];
    size += (words[rows[at] >>> 5] >>> rows[at]) & 1;
  }
  return fragmentOfList(kept.slice(0, size));
}

export function unite(left: Fragment, right: Fragment): Fragment | undefined {
  const [ours, theirs, either] = [wordsOf(left), wordsOf(right), new Int32Array(SEGMENT_WORDS)];
  for (let at = 0; at < SEGMENT_WORDS; at++) either[at] = ours[at] | theirs[at];
  return fragmentOfWords(either);
}
