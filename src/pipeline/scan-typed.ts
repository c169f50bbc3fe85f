// A segment's columns, where the input declared their types.
import { checksumOf, type PlainRows } from '../arrow/plain.js';
import { scanPlain } from '../arrow/scan-plain.js';
import { decodeSchema } from '../arrow/schema-reader.js';
import { NO_EVIDENCE } from '../columns/evidence.js';
import { type Punctuation, usePunctuation } from '../columns/punctuation.js';
import { plainOfFields } from '../ingest/arrow/as-text.js';
import type { Records } from '../ingest/csv/records.js';
import type { Arena } from '../kernels/arena.js';
import type { SegmentRows } from './encode-chunk.js';

export function scanPlainRows(
  arena: Arena,
  schema: Uint8Array,
  dialect: Punctuation,
  { rows, columns }: PlainRows,
  textBytes: number,
): SegmentRows {
  usePunctuation(arena.kernels, dialect);
  return {
    rows,
    columns: decodeSchema(schema).fields.map((field, column) => scanPlain(arena, field, columns[column], dialect)),
    lineEnds: () => ({
      forms: [{ kind: 'literal', text: '\n' }],
      selectors: 0,
      numbers: undefined,
      text: undefined,
      evidence: NO_EVIDENCE,
    }),
    head: { originalBytes: textBytes, originalCrc: checksumOf(columns), lead: new Uint8Array() },
  };
}

/** For the records that `textOfRows` wrote. */
export function scanTypedRecords(
  arena: Arena,
  schema: Uint8Array,
  dialect: Punctuation,
  records: Records,
): SegmentRows {
  const { rows } = records;
  const spans = arena.allocate(8 * rows);
  const columns = decodeSchema(schema).fields.map((field, column) =>
    plainOfFields(arena, field, records.fields(column, spans), dialect),
  );
  return scanPlainRows(arena, schema, dialect, { rows, columns }, records.stop - records.startOf(0));
}
