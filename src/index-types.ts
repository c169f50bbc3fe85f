/** `docs/indexes.md` says what each is good for. */
export type IndexKindName =
  'btree' | 'rtree' | 'bitmap' | 'bitsliced' | 'projection' | 'groupset' | 'join' | 'bitmap-join';

export interface IndexOptions {
  /** Column names. In an R-tree, `xmin/xmax` is one dimension of a rectangle. */
  key: readonly string[];
  /** Without one, frc picks from the key's statistics. */
  kind?: IndexKindName;
  /** By default, made of the key and the kind. */
  name?: string;
  /** The ceiling on an index page in bytes, from 256 to 1 MiB. */
  pageSize?: number;
  /** For an R-tree: the bits of each lossy coordinate. */
  bits?: number;
  /** How an R-tree is bulk-loaded; `gbpack` by default. */
  packing?: 'gbpack' | 'str';
  /** For `join` and `bitmap-join`: the dimension table, and its column of unique values. */
  references?: { file: string; column: string };
}

export interface IndexInfo {
  name: string;
  kind: IndexKindName;
  key: string[];
  bytes: number;
  references?: { file: string; column: string };
  /** Why it is not in use, if it is not. */
  setAside?: string;
}

export interface CreatedIndex extends IndexInfo {
  /** Why frc picked the kind, if it did. */
  reason?: string;
}
