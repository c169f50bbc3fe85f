// Typed rows as CSV records and back, for the sorter and for estimates, which work on text.
import { type Field, valueField } from '../../arrow/field.js';
import { declaredEvidence, holdsStrings } from '../../arrow/number-forms.js';
import type { Plain, PlainRows } from '../../arrow/plain.js';
import { scanNumbers, scanPlain, stringFields } from '../../arrow/scan-plain.js';
import { readingOf, SEEN } from '../../columns/evidence.js';
import { AS_WRITTEN, cellsOfScanned, type Respelling } from '../../columns/form-set.js';
import { characterCode, type Punctuation, usePunctuation } from '../../columns/punctuation.js';
import { type Fields, type ScannedColumn, scanColumn } from '../../columns/scan.js';
import { PlainReader } from '../../export/arrow/plain-of-cells.js';
import { asValues } from '../../export/respell.js';
import { Speller } from '../../export/speller.js';
import type { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';

/** A speller keeps its memory, so each heap gets only one. */
const spellers = new WeakMap<Heap, Speller>();

function spellerOf(heap: Heap): Speller {
  const speller = spellers.get(heap) ?? new Speller(heap);
  spellers.set(heap, speller);
  return speller;
}

export function textOfRows(
  arena: Arena,
  fields: readonly Field[],
  { rows, columns }: PlainRows,
  dialect: Punctuation,
): Uint8Array {
  const { heap, kernels } = arena;
  return arena.scoped((scratch) => {
    const speller = spellerOf(heap);
    speller.reset();
    usePunctuation(kernels, dialect);
    const spans = fields
      .map(valueField)
      .map((field, column) =>
        holdsStrings(field)
          ? stringFields(scratch, field, columns[column])
          : speller.spell(cellsOfScanned(scratch, scanNumbers(scratch, field, columns[column])), rows, AS_WRITTEN),
      );
    const [ends, lines] = [scratch.allocate(8 * rows), scratch.allocate(8 * rows)];
    kernels.fillSpans(ends, rows, scratch.copyIn(Buffer.from('\n')), 1);
    const { list, bytes } = speller.gather([...spans, ends], rows);
    const out = scratch.allocate(bytes + rows * spans.length);
    return heap.copyOut(
      out,
      kernels.joinDelimited(list, spans.length + 1, rows, characterCode(dialect.delimiter), out, lines) - out,
    );
  });
}

/** The kernels must be set to `dialect`. */
export function plainOfFields(arena: Arena, field: Field, fields: Fields, dialect: Punctuation): Plain {
  const reading = readingOf(declaredEvidence(valueField(field)));
  const asValue = asValues(dialect, reading.type === 'date' ? { ...reading, type: 'timestamp' } : reading);
  // Only an empty field is a null here, and NaN is a value.
  const respelling: Respelling = (form) => (form.kind === 'literal' && form.text === 'NaN' ? form : asValue(form));
  return arena.scoped((scratch) => {
    const cells = cellsOfScanned(scratch, scanColumn(scratch, fields, dialect, { decimalComma: false }));
    return new PlainReader(spellerOf(arena.heap), field, respelling).read(cells, fields.rows);
  });
}

/** The text of a date outside the years 0 to 9999 does not sort as its value does, so its column counts as text. */
export function scanTypedKey(arena: Arena, field: Field, fields: Fields, dialect: Punctuation): ScannedColumn {
  const scanned = scanPlain(arena, field, plainOfFields(arena, field, fields, dialect), dialect);
  const unordered = scanned.text && scanned.evidence.seen & (SEEN.date | SEEN.time | SEEN.timestamp);
  return unordered ? { ...scanned, evidence: { seen: SEEN.text, places: 0 } } : scanned;
}
