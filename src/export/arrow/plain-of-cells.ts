// Decoded cells as plain values of an Arrow type. Only cells that are kept as text go through the host.

import { STATE } from '../../arrow/cell-states.js';
import { DATE_UNIT, type Field, isBinary, scaleOf, VARIABLE, valueField, valueWidth } from '../../arrow/field.js';
import { fromHex } from '../../arrow/hex.js';
import { bufferOf, emptyPlain, type Plain } from '../../arrow/plain.js';
import { writeScalar } from '../../arrow/scalar-text.js';
import { DAY_SECONDS } from '../../columns/day.js';
import type { Form } from '../../columns/form.js';
import type { Cells, FormSet, Respelling } from '../../columns/form-set.js';
import type { Speller } from '../speller.js';

const THROUGH_TEXT = -1n;
/** Greater powers of ten are not exact doubles. */
const MAX_EXACT_SCALE = 22;

function isBare(form: Form): form is Form & { kind: 'number' } {
  return form.kind === 'number' && form.sign === 'minus' && form.prefix + form.suffix === '';
}

/** What turns the numbers of a form, as respelled, into those of the type: see `narrowIntegers`. */
function factorOf(form: Form, field: Field): bigint {
  if (form.kind === 'absent') return 0n;
  if (form.kind === 'boolean') return 1n;
  const isDay = field.kind === 'date' && field.unit === DATE_UNIT.day;
  const scale = field.kind === 'date' ? 3 : scaleOf(field);
  let factor = THROUGH_TEXT;
  if (isBare(form) || (form.kind === 'temporal' && !form.pattern.includes('%d-%m'))) {
    const days = form.kind === 'temporal' && form.days;
    if (isDay) return days ? 1n : THROUGH_TEXT;
    if (scale >= form.scale) factor = (days ? DAY_SECONDS : 1n) * 10n ** BigInt(scale - form.scale);
  }
  return factor < 2n ** 63n ? factor : THROUGH_TEXT;
}

/** The same for floats: see `narrowFloats`. */
function powerOf(form: Form): number {
  if (form.kind === 'absent') return 0;
  if (form.kind === 'float') return Infinity;
  return isBare(form) && form.scale <= MAX_EXACT_SCALE ? Number(`1e${form.scale}`) : -1;
}

export class PlainReader {
  private readonly speller: Speller;
  private readonly field: Field;
  private readonly width: number;
  private readonly respelling: Respelling;
  private factors: { forms: FormSet; table: Uint8Array } | undefined;

  /** `respelling` spells the column's cells as values. */
  constructor(speller: Speller, field: Field, respelling: Respelling) {
    this.speller = speller;
    this.field = valueField(field);
    this.width = valueWidth(this.field);
    this.respelling = respelling;
  }

  read(cells: Cells | undefined, rows: number): Plain {
    const { field, width } = this;
    this.speller.reset();
    if (cells === undefined || field.kind === 'null') return emptyPlain(width, rows);
    if (isBinary(field)) return fromHex(this.strings(cells, rows), width);
    return width === VARIABLE ? this.strings(cells, rows) : this.numbers(cells, rows);
  }

  private strings(cells: Cells, rows: number): Plain {
    const { speller } = this;
    const { heap } = speller;
    const spans = speller.spell(cells, rows, this.respelling);
    const length = heap.kernels.totalLength(spans, rows);
    const [valid, offsets, bytes] = [rows, 4 * (rows + 1), length].map((size) => speller.allocate(size));
    heap.kernels.spansToStrings(spans, rows, valid, offsets, bytes);
    return {
      width: VARIABLE,
      valid: heap.copyOut(valid, rows),
      bytes: heap.copyOut(bytes, length),
      offsets: heap.i32.slice(offsets / 4, offsets / 4 + rows + 1),
    };
  }

  private factorsOf(forms: FormSet): Uint8Array {
    if (this.factors?.forms !== forms) {
      const respelled = forms.forms.map(this.respelling);
      const table =
        this.field.kind === 'float'
          ? Float64Array.from(respelled, powerOf)
          : BigInt64Array.from(respelled, (form) => factorOf(form, this.field));
      this.factors = { forms, table: new Uint8Array(table.buffer) };
    }
    return this.factors.table;
  }

  private numbers(cells: Cells, rows: number): Plain {
    const { speller, field, width } = this;
    const { heap } = speller;
    const factors = this.factorsOf(cells.forms);
    const [table, states, out] = [factors.length, rows, rows * width].map((size) => speller.allocate(size));
    heap.u8.set(factors, table);
    const narrow = field.kind === 'float' ? heap.kernels.narrowFloats : heap.kernels.narrowIntegers;
    narrow(table, factors.length / 8, cells.selectors, cells.numbers, rows, width, states, out);
    const [valid, bytes] = [bufferOf(heap.copyOut(states, rows)), bufferOf(heap.copyOut(out, rows * width))];
    let row = valid.indexOf(STATE.text);
    const spans = row < 0 ? 0 : speller.spell(cells, rows, this.respelling);
    for (; row >= 0; row = valid.indexOf(STATE.text, row + 1)) {
      const [start, length] = [heap.u32[spans / 4 + 2 * row], heap.u32[spans / 4 + 2 * row + 1]];
      valid[row] = Number(start !== 0);
      bytes.fill(0, row * width, (row + 1) * width);
      if (start !== 0) writeScalar(field, heap.u8.toString('latin1', start, start + length), bytes, row * width);
    }
    return { width, valid, bytes, offsets: new Int32Array() };
  }
}
