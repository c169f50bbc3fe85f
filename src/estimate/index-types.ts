// The public types of `estimateIndex`.
import type { TextOptions } from '../types.js';

/** Describes a key where there is no table. */
export interface KeyFigures {
  rows: number;
  /** By default every key is unique. */
  distinct?: number;
  /** The mean length of a key. The default is 4. */
  keyBytes?: number;
  /** The share of the rows, taken in key order, that lie directly after the one before: from 0, the default, to 1. */
  clusterRatio?: number;
}

export interface IndexEstimateOptions extends TextOptions {
  /** The columns of one index. Without it, each column gets an estimate of its own. */
  key?: readonly string[];
  /** Lays out the pages, and keeps none, in place of using the model. */
  exact?: boolean;
  /** The ceiling on an index page, in bytes. */
  pageSize?: number;
  /** Bytes for sorting, with `exact`. The rest spills to disk. */
  memory?: number;
  signal?: AbortSignal;
}

export interface KeyEstimate extends Required<KeyFigures> {
  /** Empty for figures that were given. */
  key: string[];
  bytes: number;
  /** The same tree with whole keys and 4-byte row ids. */
  uncompressedBytes: number;
  /** The sizes come from laying out the pages. They do for a key that the file is sorted on, with or without `exact`. */
  exact: boolean;
}

export interface IndexEstimate {
  indexes: KeyEstimate[];
}
