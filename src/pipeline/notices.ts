// What the user should know about how an input was read. None of it affects the bytes that come back.
import { isUtf8 } from 'node:buffer';
import { conflictOf, type Evidence } from '../columns/evidence.js';
import { columnNames } from '../ingest/column-names.js';
import { MAX_RECORD_BYTES } from '../ingest/csv/chunks.js';
import { MAX_COLUMNS } from '../ingest/csv/records.js';
import { printable } from '../printable.js';
import type { Description } from '../store/description.js';

export interface Irregularities {
  invalidUtf8: boolean;
  overflowed: boolean;
  cut: boolean;
}

const MAX_NAMED = 3;

export function listNotices(description: Description, evidence: readonly Evidence[], seen: Irregularities): string[] {
  const notices: string[] = [];
  if (seen.invalidUtf8 || !isUtf8(description.preamble)) {
    notices.push(
      'the text is not UTF-8: it comes back exactly, but JSON and library values show U+FFFD for the bytes that are not',
    );
  }
  if (seen.overflowed)
    notices.push(
      `a line has more than ${MAX_COLUMNS} fields: it comes back exactly, but the last column holds all the rest`,
    );
  if (seen.cut)
    notices.push(
      `a line is longer than ${MAX_RECORD_BYTES / 2 ** 20} MiB: it comes back exactly, but counts as several rows`,
    );
  const ambiguous = columnNames(description.names, evidence.length).filter(
    (_, column) => conflictOf(evidence[column]) === 'dateOrder',
  );
  if (ambiguous.length > 0) {
    const named = ambiguous
      .slice(0, MAX_NAMED)
      .map((name) => `"${printable(name)}"`)
      .join(', ');
    const more = ambiguous.length > MAX_NAMED ? ` and ${ambiguous.length - MAX_NAMED} more columns` : '';
    notices.push(`every date in ${named}${more} could start with the day or with the month, so they read as text`);
  }
  return notices;
}
