// A column's type is fixed, so rows that are scanned again, apart from the rest, must be told it.
import type { Hints } from '../../columns/conventions.js';
import { type Evidence, isNumeric, readingOf } from '../../columns/evidence.js';
import type { Description } from '../../store/description.js';

/** `open` columns are left to find their own types. */
export function withFixedTypes(
  description: Description,
  evidence: readonly Evidence[],
  open: (column: number) => boolean = () => false,
): Description {
  const { dialect, typed } = description;
  if (typed) return description;
  const readings = evidence.map(readingOf);
  const marked = readings.find(({ type, decimalComma }) => isNumeric(type) && decimalComma !== undefined);
  const prefersComma = marked?.decimalComma ?? dialect.delimiter === ';';
  const declared = new Map<number, Hints>();
  for (const [column, { type, dayFirst, yearFirst, decimalComma = prefersComma }] of readings.entries()) {
    if (open(column)) continue;
    if (isNumeric(type)) declared.set(column, { type, decimalComma });
    else declared.set(column, type === 'text' ? { type } : { type, dayFirst, yearFirst });
  }
  return { ...description, dialect: { ...dialect, declared, prefersComma } };
}
