// A RID list is a key's ascending row ids. The leaf stores its count and first id; a coding stores the rest.
import type { ByteWriter } from '../../../bytes/writer.js';

/** Where a leaf stores an id whole, it is `width` bytes above `base`. */
export interface IdFrame {
  base: number;
  width: number;
}

/** A list in its leaf. The coded ids lie from `start` up to `end`. */
export interface StoredList {
  bytes: Buffer;
  start: number;
  end: number;
  count: number;
  first: number;
}

/** Every coding is delete-safe: `size` never grows when a list loses an id. Lists here have two ids or more. */
export interface ListCoding {
  /** Permanent: leaves hold it. */
  readonly tag: number;
  /** What the leaf's head holds for it. */
  readonly parameters: Uint8Array;
  /** If every id takes the same bytes, so that a list's size need not be stored. */
  readonly idBytes?: number;
  size(ids: readonly number[], start: number, end: number): number;
  write(out: ByteWriter, ids: readonly number[], start: number, end: number): void;
  /** Appends the ids after the first. */
  read(list: StoredList, ids: number[]): void;
  /** These two may decline, and the list is then read forwards. This one appends all ids, from the last to the first. */
  readBackward?(list: StoredList, ids: number[]): boolean;
  holds?(list: StoredList, id: number): boolean;
}

export const LIST_TAGS = { plain: 0, deltas: 1, patterns: 2, eliasFano: 3 } as const;
export const NO_PARAMETERS = new Uint8Array(0);
