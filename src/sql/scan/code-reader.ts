import type { FormSet } from '../../columns/form-set.js';
import type { Dimension } from '../../encodings/reading.js';
import type { Address, Heap } from '../../kernels/heap.js';
import type { CodedCells } from '../../page/window.js';
import type { QueryColumn } from '../../query/source.js';
import type { Dictionary } from '../vectors/dictionary.js';
import { KIND, type Memory, type Vector } from '../vectors/vector.js';

// What a form says of its rows, unless it is the code of its own text: see `translateCodes`.
const FORM = { null: -1, emptyIsNull: -2, entry: -3 };

/** Turns the codes of one stored column into those of the dictionary. An entry's text is read once. */
export class CodeReader {
  private readonly heap: Heap;
  private readonly dictionary: Dictionary;
  private table: { column: QueryColumn; id: number; capacity: number; known: Address } | undefined;
  private forms: { set: FormSet; codes: Int32Array } | undefined;

  constructor(heap: Heap, dictionary: Dictionary) {
    this.heap = heap;
    this.dictionary = dictionary;
  }

  read(memory: Memory, column: QueryColumn, cells: CodedCells, rows: number, out: Vector): void {
    const { heap, dictionary } = this;
    const { forms, selectors, codes, dimension } = cells;
    const known = this.knownOf(column, dimension);
    const [table, unseen] = [memory.copyIn(this.codesOf(memory, column, forms)), memory.allocate(8 * rows)];
    const translate = (): number =>
      heap.kernels.translateCodes(
        codes,
        selectors,
        rows,
        table,
        forms.forms.length,
        known,
        dimension.size,
        unseen,
        out.values,
        out.gaps,
      );
    const count = translate();
    if (count === 0) return;
    const texts = { kind: KIND.text, values: memory.allocate(8 * count), gaps: memory.filled(count, 0) };
    dimension.table.lookUp(unseen, 0, count, texts.values);
    const { values } = dictionary.encode(memory, texts, count);
    const { i32 } = heap;
    for (let at = 0; at < count; at++) i32[known / 4 + i32[unseen / 4 + 2 * at]] = i32[values / 4 + 2 * at] + 1;
    translate();
  }

  /** Each part has its own `column`, and its own tables. */
  private knownOf(column: QueryColumn, { id, size }: Dimension): Address {
    const { heap, table } = this;
    const isSame = table?.column === column && table.id === id;
    if (isSame && table.capacity >= size) return table.known;
    // A shared table grows from segment to segment.
    const known = heap.allocate(8 * size);
    heap.u8.fill(0, known, known + 8 * size);
    if (isSame) heap.u8.copyWithin(known, table.known, table.known + 4 * table.capacity);
    if (table) heap.release(table.known);
    this.table = { column, id, capacity: 2 * size, known };
    return known;
  }

  private codesOf(memory: Memory, column: QueryColumn, set: FormSet): Int32Array {
    if (this.forms?.set === set) return this.forms.codes;
    const codes = Int32Array.from(set.forms.map(column.respelling), (form) => {
      if (form.kind === 'text') return form.quoting === 'nullIfEmpty' ? FORM.emptyIsNull : FORM.entry;
      if (form.kind !== 'literal') return FORM.null;
      const { values } = this.dictionary.encode(memory, memory.repeated(KIND.text, form.text, 1), 1);
      return this.heap.i32[values / 4];
    });
    this.forms = { set, codes };
    return codes;
  }
}
