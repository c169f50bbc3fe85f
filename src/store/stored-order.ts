// How the rows lie in the file. In the root:
//
//   | order: u8 | for any but input: quality: u8 | numbered: u8 | searchable: u8 | CRC-32: uint | the key |
//   key:  | dimensions: uint | each: levels: uint | each level's column: uint |
import type { ByteReader } from '../bytes/reader.js';
import type { ByteWriter } from '../bytes/writer.js';
import { MAX_STORED_COLUMNS } from '../page/segment-layout.js';
import type { Order } from '../types.js';

/** Permanent: files hold these places. */
export const ORDERS = ['input', 'btree', 'gbpack', 'str', 'gray'] as const;

export interface StoredOrder {
  kind: Order;
  quality: boolean;
  /** Each row has its number in the original. */
  numbered: boolean;
  /** The key columns were sorted as the types that they turned out to have. */
  searchable: boolean;
  /** Of the original after its header, since no segment holds a stretch of that. */
  crc: number;
  /** A dimension is a column, or the levels of a hierarchy from the top down. */
  key: number[][];
}

export const INPUT_ORDER: StoredOrder = {
  kind: 'input',
  quality: false,
  numbered: false,
  searchable: false,
  crc: 0,
  key: [],
};

export function writeKey(out: ByteWriter, key: readonly (readonly number[])[]): void {
  out.uint(key.length);
  for (const levels of key) {
    out.uint(levels.length);
    for (const column of levels) out.uint(column);
  }
}

export function readKey(source: ByteReader): number[][] {
  return source.list(() => source.list(() => source.uint(), MAX_STORED_COLUMNS), MAX_STORED_COLUMNS);
}

export function writeOrder(out: ByteWriter, { kind, quality, numbered, searchable, crc, key }: StoredOrder): void {
  out.byte(ORDERS.indexOf(kind));
  if (kind === 'input') return;
  for (const flag of [quality, numbered, searchable]) out.byte(Number(flag));
  writeKey(out.uint(crc), key);
}

export function readOrder(source: ByteReader): StoredOrder {
  const kind = source.choice(ORDERS);
  if (kind === 'input') return INPUT_ORDER;
  const [quality, numbered, searchable] = [0, 1, 2].map(() => source.choice([false, true]));
  return { kind, quality, numbered, searchable, crc: source.uint(), key: readKey(source) };
}

/** Its pages are tiles in several dimensions. */
export function isTiled({ kind, key }: StoredOrder): boolean {
  return (kind === 'gbpack' || kind === 'str') && key.length > 1;
}

/** The columns by which the rows ascend, most significant first. */
export function ascendingColumns({ kind, searchable, key }: StoredOrder): number[] {
  if (!searchable) return [];
  if (kind === 'btree' || key.length === 1) return key.flat();
  return kind === 'gray' ? (key[0] ?? []) : [];
}
