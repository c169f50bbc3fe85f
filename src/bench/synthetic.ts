// Generated tables like those of the paper's experiments: independent integer columns.

export interface SyntheticTable {
  distribution: 'uniform' | 'exponential';
  rows: number;
  columns: number;
  /** Values are from 0 to below this. */
  range: number;
  pageSize: number;
}

const BASE = { rows: 50_000, columns: 3, range: 1024, pageSize: 4096 };
const VARIATIONS = [
  {},
  { rows: 12_500 },
  { rows: 200_000 },
  { columns: 2 },
  { columns: 6 },
  { range: 32 },
  { range: 1_048_576 },
  { pageSize: 1024 },
  { pageSize: 16_384 },
];
/** The exponential distribution's mean, as a share of the range. */
const MEAN_SHARE = 1 / 16;

/** One table, and then tables that each differ from it in one way. */
export const SYNTHETIC_TABLES: readonly SyntheticTable[] = (['uniform', 'exponential'] as const).flatMap(
  (distribution) => VARIATIONS.map((variation) => ({ distribution, ...BASE, ...variation })),
);

/** Gives the same numbers, from 0 up to 1, in every run. */
export function repeatableRandom(): () => number {
  let state = 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

export function generateTable({ distribution, rows, columns, range }: SyntheticTable): {
  text: Uint8Array;
  names: string[];
} {
  const random = repeatableRandom();
  const share = (): number => (distribution === 'uniform' ? random() : (-Math.log(1 - random()) * MEAN_SHARE) % 1);
  const names = Array.from({ length: columns }, (_, column) => `c${column}`);
  const lines = Array.from({ length: rows }, () => names.map(() => Math.floor(range * share())).join(','));
  return { text: Buffer.from(`${[names.join(','), ...lines].join('\n')}\n`), names };
}
