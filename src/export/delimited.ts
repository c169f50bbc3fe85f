import { AS_WRITTEN, type CellSource, type Respelling } from '../columns/form-set.js';
import { characterCode, type Punctuation, usePunctuation } from '../columns/punctuation.js';
import type { Address } from '../kernels/heap.js';
import type { Speller } from './speller.js';

export interface LineStyle {
  punctuation: Punctuation;
  respelling: Respelling;
  /** Undefined for each row's own line end, with the blank lines after it. */
  newline: string | undefined;
  /** For each column of the table, whether to escape its formulas. */
  guarded?: readonly boolean[];
}

export function renderDelimited(
  speller: Speller,
  source: CellSource,
  rows: number,
  columns: readonly number[],
  style: LineStyle,
): { text: Uint8Array; lines: Address } {
  const { heap } = speller;
  const { punctuation, respelling, newline, guarded } = style;
  speller.reset();
  const spans = columns.map((column) => {
    const cells = source.cells(column);
    usePunctuation(heap.kernels, punctuation);
    const fields = speller.spell(cells, rows, respelling, respelling === AS_WRITTEN ? 'absent' : 'empty');
    if (guarded?.[column])
      heap.kernels.escapeFormulas(fields, rows, speller.allocate(heap.kernels.totalLength(fields, rows) + rows));
    return fields;
  });
  if (newline === undefined) spans.push(speller.spell(source.lineEnds(), rows, AS_WRITTEN));
  else {
    const [ends, text] = [speller.allocate(8 * rows), speller.allocate(2)];
    heap.kernels.fillSpans(ends, rows, text, heap.u8.write(newline, text));
    spans.push(ends);
  }
  const { list, bytes } = speller.gather(spans, rows);
  const out = speller.allocate(bytes + rows * spans.length);
  const lines = speller.allocate(8 * rows);
  const end = heap.kernels.joinDelimited(list, spans.length, rows, characterCode(punctuation.delimiter), out, lines);
  return { text: heap.view(out, end - out), lines };
}

/** What kernels/assembly/csv/formulas.ts does to a cell. */
export function escapeFormula(text: string): string {
  return /^ *[-=+@\t\r\n]/.test(text) ? `'${text}` : text;
}

export function headerLine(
  names: readonly string[],
  { delimiter, quote, escape: mark, bareEscapes }: Punctuation,
  newline: string,
): Uint8Array {
  const isSpecial = (character: string): boolean => [delimiter, quote, '\r', '\n'].includes(character);
  const escaped = (name: string): string =>
    [...name].map((character) => (character === quote || character === mark ? mark + character : character)).join('');
  const fields = names.map((name) => {
    if (bareEscapes)
      return [...name]
        .map((character) => (isSpecial(character) || character === mark ? mark : '') + character)
        .join('');
    return [...name].some(isSpecial) && quote !== '' ? quote + escaped(name) + quote : name;
  });
  return Buffer.from(names.length === 0 ? '' : fields.join(delimiter) + newline);
}
