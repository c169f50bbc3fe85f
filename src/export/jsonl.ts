import { isUtf8 } from 'node:buffer';
import { type Field, isJson, valueField } from '../arrow/field.js';
import type { CellSource, Respelling } from '../columns/form-set.js';
import type { Address } from '../kernels/heap.js';
import type { ColumnType } from '../types.js';
import type { Renderer } from './renderer.js';
import type { Speller } from './speller.js';

export interface JsonColumn {
  index: number;
  name: string;
  type: ColumnType;
  respelling: Respelling;
  field?: Field;
}

const STRING_TYPES: readonly ColumnType[] = ['text', 'date', 'time', 'timestamp'];
/** `\u0000` for one byte. */
const MAX_ESCAPE = 6;
const LETTER_N = 78;

/** JSON has no such number, so NaN becomes a string. */
function quoteNaNs(speller: Speller, spans: Address, rows: number): void {
  const { heap } = speller;
  for (let row = 0; row < rows; row++) {
    const [start, length] = [heap.u32[spans / 4 + 2 * row], heap.u32[spans / 4 + 2 * row + 1]];
    if (length > 0 && heap.u8[start] === LETTER_N)
      heap.kernels.quoteJson(spans + 8 * row, 1, speller.allocate(length + 2));
  }
}

export function jsonRenderer(speller: Speller, columns: readonly JsonColumn[]): Renderer {
  const { heap } = speller;
  const keys = [
    ...columns.map(({ name }, place) => `${place === 0 ? '{' : ','}${JSON.stringify(name)}:`),
    columns.length === 0 ? '{}\n' : '}\n',
  ];
  const keyText = Buffer.from(keys.join(''));
  const keyLengths = BigInt64Array.from(keys, (key) => BigInt(Buffer.byteLength(key)));

  const render = (source: CellSource, rows: number): Uint8Array => {
    speller.reset();
    const spans = columns.map(({ index, type, respelling, field }) => {
      const cells = source.cells(index);
      const values = speller.spell(cells, rows, respelling);
      if (field && type === 'float' && cells?.texts) quoteNaNs(speller, values, rows);
      if (STRING_TYPES.includes(type) && !(field && isJson(valueField(field)))) {
        heap.kernels.quoteJson(
          values,
          rows,
          speller.allocate(MAX_ESCAPE * heap.kernels.totalLength(values, rows) + 2 * rows),
        );
      }
      return values;
    });
    const [text, keySpans] = [speller.allocate(keyText.length), speller.allocate(8 * keys.length)];
    heap.u8.set(keyText, text);
    heap.i64.set(keyLengths, keySpans / 8);
    heap.kernels.spansOfLengths(keySpans, keys.length, text, keySpans);
    const { list, bytes } = speller.gather(spans, rows);
    const out = speller.allocate(bytes + rows * (keyText.length + 'null'.length * columns.length));
    const lines = heap.view(out, heap.kernels.joinJson(list, spans.length, rows, keySpans, out) - out);
    return isUtf8(lines) ? lines : Buffer.from(lines.toString());
  };
  const renderLines = (source: CellSource, rows: number): Address => {
    const text = Buffer.from(render(source, rows));
    const [start, lines] = [speller.allocate(text.length), speller.allocate(8 * rows)];
    heap.u8.set(text, start);
    heap.kernels.findLines(start, rows, lines);
    return lines;
  };
  return { head: new Uint8Array(), render, renderLines };
}
