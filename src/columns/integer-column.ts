import { allRows } from '../encodings/vector.js';
import type { Address } from '../kernels/heap.js';
import { NO_EVIDENCE } from './evidence.js';
import type { NumberForm } from './form.js';
import type { ScannedColumn } from './scan.js';

const PLAIN_INTEGER: NumberForm = {
  kind: 'number',
  prefix: '',
  suffix: '',
  sign: 'minus',
  minDigits: 1,
  minPlaces: 0,
  scale: 0,
  point: '.',
  group: '',
};

/** A column of i64 values that never were text. */
export function integerColumn(values: Address, rows: number): ScannedColumn {
  return {
    forms: [PLAIN_INTEGER],
    selectors: 0,
    numbers: { values, rows: allRows(rows) },
    text: undefined,
    evidence: NO_EVIDENCE,
  };
}
