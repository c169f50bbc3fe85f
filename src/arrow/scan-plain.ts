// Plain values into the columns that pages are made from. They spell as RFC 4180 fields, where a null is empty.
import type { Form } from '../columns/form.js';
import type { Punctuation } from '../columns/punctuation.js';
import { type ScannedColumn, scanColumn } from '../columns/scan.js';
import { allRows, selectRows } from '../encodings/vector.js';
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { STATE } from './cell-states.js';
import { type Field, isBinary, isJson, VARIABLE, valueField } from './field.js';
import { toHex } from './hex.js';
import { jsonOfPlain } from './json-cells.js';
import { declaredEvidence, holdsStrings, observedEvidence, widenToForm } from './number-forms.js';
import { bufferOf, maskPlain, type Plain, plainOfStrings, rowsWhere } from './plain.js';
import { formatScalar } from './scalar-text.js';

function asStrings(field: Field, plain: Plain): Plain {
  if (isBinary(field)) return toHex(plain);
  if (plain.width === VARIABLE) return plain;
  const cells = isJson(field) ? jsonOfPlain(field, plain) : new Array<string>(plain.valid.length).fill('');
  return maskPlain(plainOfStrings(cells), plain.valid);
}

/** The spans of the fields of a column that `holdsStrings`. */
export function stringFields(arena: Arena, field: Field, plain: Plain): Address {
  const { valid, offsets, bytes } = asStrings(field, plain);
  const rows = valid.length;
  const [spans, quoted] = [arena.allocate(8 * rows), arena.allocate(2 * (bytes.length + rows))];
  arena.kernels.stringsToFields(arena.copyIn(offsets), arena.copyIn(valid), arena.copyIn(bytes), rows, quoted, spans);
  return spans;
}

/** The spans of `texts` at their rows; the others are empty. */
function placeTexts(arena: Arena, rows: number, textRows: Int32Array, texts: readonly string[]): Address {
  const spans = arena.allocate(8 * rows);
  let start = arena.copyIn(Buffer.from(texts.join(''), 'latin1'));
  arena.kernels.fillSpans(spans, rows, start, 0);
  textRows.forEach((row, index) => {
    arena.heap.u32.set([start, texts[index].length], spans / 4 + 2 * row);
    start += texts[index].length;
  });
  return spans;
}

export function scanNumbers(arena: Arena, field: Field, plain: Plain): ScannedColumn {
  const { heap, kernels } = arena;
  const rows = plain.valid.length;
  const numbers = arena.allocate(8 * rows);
  return arena.scoped((scratch) => {
    const column = { field, rows, numbers, bytes: scratch.copyIn(plain.bytes), states: scratch.copyIn(plain.valid) };
    const formOfState: Form[] = [
      { kind: 'literal', text: '' },
      widenToForm(scratch, column),
      { kind: 'text', prefix: '', quoting: 'never' },
    ];
    const states = bufferOf(heap.copyOut(column.states, rows));
    const used = [STATE.number, STATE.null, STATE.text].filter((state) => states.includes(state));
    const selectors = used.length > 1 ? arena.allocate(8 * rows) : 0;
    const selectorOfState = Uint8Array.from(formOfState, (_, state) => used.indexOf(state));
    if (selectors !== 0) kernels.selectByState(column.states, rows, scratch.copyIn(selectorOfState), selectors);
    const rowsIn = (wanted: number) =>
      selectors === 0
        ? allRows(rows)
        : selectRows(
            arena,
            selectors,
            rows,
            Uint8Array.from(used, (state) => Number(state === wanted)),
          );

    const textRows = rowsWhere(used.includes(STATE.text) ? states : [], (state) => state === STATE.text);
    const bytes = bufferOf(plain.bytes);
    const texts = Array.from(textRows, (row) => formatScalar(field, bytes, row * plain.width));
    return {
      forms: used.map((state) => formOfState[state]),
      selectors,
      evidence: observedEvidence(scratch, column, texts),
      numbers: used.includes(STATE.number) ? { values: numbers, rows: rowsIn(STATE.number) } : undefined,
      text:
        texts.length === 0
          ? undefined
          : { spans: placeTexts(arena, rows, textRows, texts), rows: rowsIn(STATE.text), numeric: true },
    };
  });
}

/** The kernels must be set to `dialect`. Strings that look like numbers or dates are packed as those, as in CSV. */
export function scanPlain(arena: Arena, column: Field, plain: Plain, dialect: Punctuation): ScannedColumn {
  const field = valueField(column);
  if (!holdsStrings(field)) return scanNumbers(arena, field, plain);
  const fields = { spans: stringFields(arena, field, plain), rows: plain.valid.length, ragged: false };
  return { ...scanColumn(arena, fields, dialect), evidence: declaredEvidence(field) };
}
