// What new cells add to a table's types.
import { type Evidence, isNumeric, SEEN } from '../../columns/evidence.js';
import type { FileReader } from '../../store/file-reader.js';
import type { Cursor } from '../../table/cursor.js';
import type { SplitLines } from './split-lines.js';

const LENGTH_BITS = SEEN.long | SEEN.longInteger;
const MARK_BITS = SEEN.decimalPoint | SEEN.decimalComma;

/** A table that has never had a row takes its types from the first that it gets. */
export function isOpen(file: FileReader, column: number): boolean {
  return file.rowCount === 0 && file.evidence[column].seen === 0;
}

/** A column's evidence, once it has the cells of these lines. */
export function widenedEvidence({ file, columns }: Cursor, split: SplitLines, column: number): Evidence {
  const [before, { type, field, respelling }] = [file.evidence[column], columns[column]];
  if (type === 'text' && !isOpen(file, column)) {
    const filled = before.seen === 0 && split.spelled(column, respelling).some((text) => text !== null);
    return filled ? { ...before, seen: SEEN.text } : before;
  }
  const { seen, places } = split.scanned(column).evidence;
  if (isOpen(file, column)) return { seen, places };
  if (type === 'float') return { ...before, seen: before.seen | (seen & MARK_BITS) };
  const marks = isNumeric(type) && !field ? MARK_BITS : 0;
  const scaled = type === 'decimal' || type === 'time' || type === 'timestamp';
  return {
    seen: before.seen | (seen & (LENGTH_BITS | marks)),
    places: scaled ? Math.max(before.places, places) : before.places,
  };
}
