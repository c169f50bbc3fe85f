import { parse } from 'csv-parse/sync';
import type { Dialect } from './dialect.js';
import { escapeMask } from './mask-escapes.js';

/** A record of the sample, with the offsets of its first byte and of the byte after its line end. */
export interface SampleRecord {
  cells: string[];
  start: number;
  end: number;
}

// csv-parse insists on a delimiter, so it gets one that text does not hold.
const NO_DELIMITER = Buffer.from([0xff, 0xfe, 0xff, 0xfd, 0xff]);

/** Splits `text`, a byte to a character, into its records. Blank lines are left out. */
export function sampleRecords(text: string, dialect: Dialect): SampleRecord[] {
  const records: SampleRecord[] = [];
  const blankLines = dialect.delimiter === '\t' ? /^[ \r\n]*[\r\n]/ : /^[ \t\r\n]*[\r\n]/;
  const escapes = dialect.bareEscapes ? escapeMask(dialect) : undefined;
  let start = 0;
  try {
    parse(Buffer.from(escapes?.mask(text) ?? text, 'latin1'), {
      delimiter: dialect.delimiter || NO_DELIMITER,
      quote: dialect.quote || false,
      escape: (!escapes && dialect.escape) || false,
      trim: dialect.spaced,
      encoding: 'latin1',
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      on_record: (cells: string[], { bytes: end }) => {
        start += blankLines.exec(text.slice(start, end))?.[0].length ?? 0;
        const blank = dialect.delimiter !== '' && cells.length === 1 && /^[ \t]*$/.test(cells[0]);
        if (!blank) records.push({ cells: escapes ? cells.map(escapes.unmask) : cells, start, end });
        start = end;
        return null;
      },
    });
  } catch {
    // A quote is still open where the sample ends. The records before it stand.
  }
  return records;
}

/** The commonest number of cells; of two that are as common, the larger. */
export function usualWidth(records: readonly SampleRecord[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** The fraction of `items` that pass `test`; 0 if there are none. */
export function share<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}
