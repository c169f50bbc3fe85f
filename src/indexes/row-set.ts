import {
  type Fragment,
  fragmentOfList,
  fragmentOfWords,
  intersect,
  listBits,
  lowestBit,
  SEGMENT_IDS,
  SEGMENT_WORDS,
  unite,
  wordsOf,
} from './warehouse/fragment.js';

/** By segment, ascending. */
type Fragments = Map<number, Fragment>;

/** So few ids are quicker to sort than to spread over bitmaps. */
const FEW_IDS = 1024;

function fragmentsOf(segments: Iterable<number>, make: (segment: number) => Fragment | undefined): Fragments {
  const fragments: Fragments = new Map();
  for (const segment of [...segments].sort((left, right) => left - right)) {
    const fragment = make(segment);
    if (fragment) fragments.set(segment, fragment);
  }
  return fragments;
}

function cutIntoSegments(ids: Float64Array): Fragments {
  const lists = new Map<number, Uint16Array>();
  for (let start = 0, end = 0; start < ids.length; start = end) {
    const segment = Math.floor(ids[start] / SEGMENT_IDS);
    while (end < ids.length && ids[end] < (segment + 1) * SEGMENT_IDS) end++;
    // A Uint16Array keeps the low 16 bits, which are the offset.
    lists.set(segment, new Uint16Array(ids.subarray(start, end)));
  }
  return fragmentsOf(lists.keys(), (segment) => fragmentOfList(lists.get(segment) as Uint16Array));
}

/** A set of row ids. Each segment of it is a RID list or a bitmap, by its density. */
export class RowSet {
  readonly size: number;
  /** It has one of these two forms at first, and gets the other when that is needed. */
  private sorted: Float64Array | undefined;
  private segmented: Fragments | undefined;
  private lastMasked: { fragment: Fragment; words: Int32Array } | undefined;

  private constructor(rows: Float64Array | Fragments) {
    if (rows instanceof Map) this.segmented = rows;
    else this.sorted = rows;
    this.size = rows instanceof Map ? [...rows.values()].reduce((sum, { size }) => sum + size, 0) : rows.length;
  }

  /** Takes the array over. The ids may be in any order, and repeat. */
  static of(ids: Float64Array): RowSet {
    let [rising, highest] = [true, -1];
    for (let at = 0; at < ids.length; at++) {
      if (ids[at] > highest) highest = ids[at];
      else rising = false;
    }
    if (rising) return new RowSet(ids);
    if (ids.length > FEW_IDS && highest < 256 * ids.length) {
      const builder = new RowSetBuilder();
      for (let at = 0; at < ids.length; at++) builder.add(ids[at]);
      return builder.finish();
    }
    ids.sort();
    let size = 1;
    for (let at = 1; at < ids.length; at++) if (ids[at] !== ids[size - 1]) ids[size++] = ids[at];
    return new RowSet(ids.subarray(0, size));
  }

  /** Takes over a bitmap for each of some segments. */
  static ofBitmaps(bitmaps: ReadonlyMap<number, Int32Array>): RowSet {
    return new RowSet(fragmentsOf(bitmaps.keys(), (segment) => fragmentOfWords(bitmaps.get(segment) as Int32Array)));
  }

  private get fragments(): Fragments {
    this.segmented ??= cutIntoSegments(this.ids());
    return this.segmented;
  }

  /** Ascending. Do not change them. */
  ids(): Float64Array {
    if (this.sorted) return this.sorted;
    const ids = new Float64Array(this.size);
    let count = 0;
    for (const [segment, { size, rows }] of this.fragments) {
      const first = segment * SEGMENT_IDS;
      if (rows instanceof Int32Array) listBits(rows, first, ids.subarray(count));
      else for (let at = 0; at < size; at++) ids[count + at] = first + rows[at];
      count += size;
    }
    this.sorted = ids;
    return ids;
  }

  and(other: RowSet): RowSet {
    return this.combine(other, this.fragments.keys(), (ours, theirs) => ours && theirs && intersect(ours, theirs));
  }

  or(other: RowSet): RowSet {
    const segments = new Set([...this.fragments.keys(), ...other.fragments.keys()]);
    return this.combine(other, segments, (ours, theirs) => (ours && theirs ? unite(ours, theirs) : (ours ?? theirs)));
  }

  /** Bit `n` tells whether it holds the id `first + n`. */
  mask(first: number, wordCount: number): Int32Array {
    const [mask, shift, firstWord] = [new Int32Array(wordCount), first % 32, Math.floor(first / 32)];
    for (let at = 0; at <= wordCount; ) {
      const words = this.bitmap(Math.floor((firstWord + at) / SEGMENT_WORDS));
      for (let from = (firstWord + at) % SEGMENT_WORDS; from < SEGMENT_WORDS && at <= wordCount; from++, at++) {
        if (words === undefined) continue;
        if (at < wordCount) mask[at] = words[from] >>> shift;
        if (at > 0 && shift > 0) mask[at - 1] |= words[from] << -shift;
      }
    }
    return mask;
  }

  private bitmap(segment: number): Int32Array | undefined {
    const fragment = this.fragments.get(segment);
    if (fragment === undefined) return undefined;
    if (this.lastMasked?.fragment !== fragment) this.lastMasked = { fragment, words: wordsOf(fragment) };
    return this.lastMasked.words;
  }

  private combine(
    other: RowSet,
    segments: Iterable<number>,
    join: (ours?: Fragment, theirs?: Fragment) => Fragment | undefined,
  ): RowSet {
    return new RowSet(fragmentsOf(segments, (at) => join(this.fragments.get(at), other.fragments.get(at))));
  }
}

/** Gathers ids in any order, in at most a bit for each id of the table. */
export class RowSetBuilder {
  private few: number[] | undefined = [];
  private readonly bitmaps = new Map<number, Int32Array>();
  /** The bitmap that was used last, and its first id. */
  private words: Int32Array | undefined;
  private first = 0;

  add(id: number): void {
    if (this.few === undefined) this.bitmapOf(id)[(id - this.first) >>> 5] |= 1 << (id - this.first);
    else if (this.few.push(id) > FEW_IDS) {
      const ids = this.few;
      this.few = undefined;
      for (const held of ids) this.add(held);
    }
  }

  /** Adds `first + n` for each bit `n` of the word that is set. */
  addWord(first: number, word: number): void {
    if (this.few) {
      for (let rest = word; rest !== 0; rest &= rest - 1) this.add(first + lowestBit(rest));
    } else if (word !== 0) {
      const shift = first & 31;
      this.bitmapOf(first)[(first - this.first) >>> 5] |= word << shift;
      if (shift > 0) this.addWord(first - shift + 32, word >>> -shift);
    }
  }

  finish(): RowSet {
    return this.few ? RowSet.of(new Float64Array(this.few)) : RowSet.ofBitmaps(this.bitmaps);
  }

  private bitmapOf(id: number): Int32Array {
    if (this.words && id >= this.first && id < this.first + SEGMENT_IDS) return this.words;
    const segment = Math.floor(id / SEGMENT_IDS);
    this.first = segment * SEGMENT_IDS;
    this.words = this.bitmaps.get(segment);
    if (this.words === undefined) {
      this.words = new Int32Array(SEGMENT_WORDS);
      this.bitmaps.set(segment, this.words);
    }
    return this.words;
  }
}
