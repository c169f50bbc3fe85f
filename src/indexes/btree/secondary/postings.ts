import { firstReaching } from '../tree/ordered.js';

/** A key, or a bound on keys, without the zero that ends its last part. Stems sort as their keys do. */
export type Stem = string;

export function stemOf(key: string): Stem {
  return key.endsWith('\0') ? key.slice(0, -1) : key;
}

/** A place in the order of entries, which is by key and then by id. */
export interface Entry {
  key: Stem;
  id: number;
}

export function compareEntries(left: Entry, right: Entry): number {
  return left.key === right.key ? left.id - right.id : left.key < right.key ? -1 : 1;
}

/** Entries in order, as distinct keys with their RID lists. */
export class Postings {
  keys: Stem[] = [];
  /** Where each key's ids end. */
  ends: number[] = [];
  ids: number[] = [];

  add(key: Stem, id: number): void {
    if (key !== this.keys[this.keys.length - 1]) this.keys.push(key);
    this.ends[this.keys.length - 1] = this.ids.push(id);
  }

  startOf(list: number): number {
    return list === 0 ? 0 : this.ends[list - 1];
  }

  listOf(entry: number): number {
    return firstReaching(this.ends.length, (list) => this.ends[list] > entry);
  }

  slice(start: number, end: number): Postings {
    const [first, last, part] = [this.listOf(start), this.listOf(end - 1), new Postings()];
    part.keys = this.keys.slice(first, last + 1);
    part.ends = this.ends.slice(first, last + 1).map((at) => Math.min(at, end) - start);
    part.ids = this.ids.slice(start, end);
    return part;
  }

  each(visit: (key: Stem, id: number) => void): void {
    for (let list = 0, at = 0; list < this.keys.length; list++)
      while (at < this.ends[list]) visit(this.keys[list], this.ids[at++]);
  }
}
