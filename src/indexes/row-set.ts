/** A set of row ids. */
export class RowSet {
  private readonly sorted: Float64Array;

  private constructor(sorted: Float64Array) {
    this.sorted = sorted;
  }

  /** Takes the array over. The ids may be in any order, and repeat. */
  static of(ids: Float64Array): RowSet {
    return new RowSet(ids.sort().filter((id, at) => at === 0 || id !== ids[at - 1]));
  }

  get size(): number {
    return this.sorted.length;
  }

  /** Ascending. Do not change them. */
  ids(): Float64Array {
    return this.sorted;
  }

  and(other: RowSet): RowSet {
    const theirs = other.sorted;
    let at = 0;
    return new RowSet(
      this.sorted.filter((id) => {
        while (at < theirs.length && theirs[at] < id) at++;
        return theirs[at] === id;
      }),
    );
  }

  or(other: RowSet): RowSet {
    const both = new Float64Array(this.size + other.size);
    both.set(this.sorted);
    both.set(other.sorted, this.size);
    return RowSet.of(both);
  }
}
