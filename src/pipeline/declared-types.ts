import { type CellKind, talliesOf } from '../columns/census.js';
import { type Conflict, conflictOf, type Evidence, typeOf } from '../columns/evidence.js';
import { FrcError } from '../errors.js';
import { columnNames } from '../ingest/column-names.js';
import type { Description } from '../store/description.js';
import type { ColumnType } from '../types.js';
import { quotedCell, quotedName, typeFlag } from './wording.js';

const HOLDS: Partial<Record<ColumnType, CellKind[]>> = {
  bigint: ['integer'],
  decimal: ['integer', 'decimal'],
  float: ['integer', 'decimal', 'float'],
  timestamp: ['date', 'timestamp'],
};

function explain(name: string, type: ColumnType, evidence: Evidence, conflict: Conflict | undefined): string {
  if (conflict === 'dateOrder')
    return `its dates do not show whether the day or the month is first; give ${typeFlag(name, `${type}:dmy`)} or ${typeFlag(name, `${type}:mdy`)}`;
  if (conflict === 'decimalMark') return 'its numbers do not all have the same decimal mark, or not the one given';
  const misfit = talliesOf(evidence.census).find(([kind]) => !(HOLDS[type]?.includes(kind) ?? kind === type));
  return misfit
    ? `it holds ${quotedCell(misfit[1].example)}; correct that cell, or give another type`
    : 'it holds cells of another type';
}

/** Throws if a column's cells do not fit the type that the user gave. Until `complete`, later dates may show their order. */
export function checkDeclaredTypes(
  { dialect, names }: Description,
  evidence: readonly Evidence[],
  complete: boolean,
): void {
  for (const [column, { type }] of dialect.declared ?? []) {
    if (type === undefined || column >= evidence.length) continue;
    const [found, conflict] = [typeOf(evidence[column]), conflictOf(evidence[column])];
    if (found === type || (type === 'integer' && found === 'bigint') || (conflict === 'dateOrder' && !complete))
      continue;
    const name = columnNames(names, evidence.length)[column];
    throw new FrcError(
      'unsupported',
      `the column ${quotedName(name)} cannot be read as ${type}: ${explain(name, type, evidence[column], conflict)}`,
    );
  }
}
