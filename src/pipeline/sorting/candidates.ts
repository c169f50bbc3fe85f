// The orders and keys that are worth a trial, the likeliest first.
import type { SortOrder } from '../../order/partition.js';
import type { ColumnProfile } from './sample.js';

export interface Candidate {
  order: SortOrder;
  key: number[][];
}

const SORT_ORDERS: readonly SortOrder[] = ['btree', 'gray', 'gbpack', 'str'];
/** Further columns seldom have ties left to break. */
const MAX_KEY_COLUMNS = 10;
/** A trial takes time for every column, so a wide table gets fewer. */
const TRIED_COLUMNS = 400;
/** Up to this share of distinct values, a column's rows come in groups. */
const GROUPING = 1 / 4;
const FEW_VALUES = 1 / 50;

function ranked(columns: readonly ColumnProfile[], score: (column: ColumnProfile) => number): ColumnProfile[] {
  return [...columns].sort((a, b) => score(b) - score(a));
}

function keysFor(columns: readonly ColumnProfile[], discard: boolean): Record<SortOrder, ColumnProfile[][]> {
  const varied = columns.some(({ constant }) => !constant)
    ? columns.filter(({ constant }) => !constant)
    : columns.slice(0, 1);
  const dearest = ranked(varied, ({ bits }) => bits);
  const ascending = ranked(dearest.slice(0, MAX_KEY_COLUMNS), ({ variety }) => -variety);
  const grouping = ranked(
    varied.filter(({ variety }) => variety <= GROUPING),
    ({ variety }) => variety,
  );
  const measured = dearest.filter((column) => column.measured);
  const axes = measured.length > 1 ? measured : dearest;
  const lowCardinality = ascending.filter(({ variety }) => variety <= FEW_VALUES);
  const led = (first: ColumnProfile): ColumnProfile[] => [first, ...ascending.filter((other) => other !== first)];
  // One column leaves each group's rows in input order, where their numbers cost least.
  const singles = [...grouping.slice(0, 3), ...ranked(grouping, ({ bits }) => bits).slice(0, 2)].map((column) => [
    column,
  ]);
  return {
    btree: discard
      ? [ascending, grouping, ...dearest.slice(0, 2).map(led), dearest, ...singles.slice(0, 2)]
      : [...singles, grouping.slice(0, 2), dearest.slice(0, 1)],
    gray: [lowCardinality.length > 0 ? lowCardinality : ascending.slice(0, 2), ...(discard ? [ascending] : [])],
    gbpack: [axes.slice(0, 2), axes.slice(0, 3)],
    str: [axes.slice(0, 2)],
  };
}

/** `order` and `key` are what the user has settled. */
export function listCandidates(
  columns: readonly ColumnProfile[],
  order: SortOrder | undefined,
  key: number[][] | undefined,
  discard: boolean,
): Candidate[] {
  // On one dimension, all the orders are the same.
  if (key)
    return (order ? [order] : SORT_ORDERS.slice(0, key.length > 1 ? undefined : 1)).map((kind) => ({
      order: kind,
      key,
    }));
  const keys = keysFor(columns, discard);
  // Pages that start with each slab make STR larger than GBPack, and the others pay only once numbers are dropped.
  const orders = order ? [order] : SORT_ORDERS.slice(0, discard ? 3 : 1);
  const candidates = orders.flatMap((kind) =>
    keys[kind]
      .filter((chosen) => chosen.length > (kind === 'btree' || order ? 0 : 1))
      .map((chosen) => ({ order: kind, key: chosen.slice(0, MAX_KEY_COLUMNS).map(({ column }) => [column]) })),
  );
  const distinct = new Map(candidates.map((candidate) => [JSON.stringify(candidate), candidate]));
  return [...distinct.values()].slice(0, Math.ceil(TRIED_COLUMNS / columns.length));
}
