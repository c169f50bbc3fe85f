// Judges a condition on one text column once for each entry of its dimension table that the rows use.
import type { Form } from '../../columns/form.js';
import { FormSet } from '../../columns/form-set.js';
import type { Dimension } from '../../encodings/reading.js';
import { Arena } from '../../kernels/arena.js';
import type { Address, Heap } from '../../kernels/heap.js';
import type { CodedCells } from '../../page/window.js';
import { evaluate } from '../evaluate.js';
import type { Expression } from '../expression.js';
import type { QueryColumn } from '../source.js';
import { Batch } from './batch.js';
import { verdictOf } from './verdict.js';

// See kernels/assembly/query/entries.ts.
const UNSEEN = 5;
const BY_ENTRY = 6;

/** Holds the verdicts on one table at a time. */
interface Known {
  id: number;
  capacity: number;
  verdicts: Address;
  entryForms: FormSet;
}

export class EntryVerdicts {
  readonly column: QueryColumn;
  private readonly condition: Expression;
  private readonly arena: Arena;
  private known: Known | undefined;
  private readonly formTables = new WeakMap<FormSet, Uint8Array>();

  constructor(heap: Heap, condition: Expression, column: QueryColumn) {
    this.arena = new Arena(heap);
    this.condition = condition;
    this.column = column;
  }

  /** Declines unless the codes lie in a frame, and all that the rows use have been judged. */
  ofFrame(batch: Batch): Address | undefined {
    const { kernels, rows } = batch;
    const cells = batch.source.framedCodes?.(this.column.index);
    if (cells === undefined) return undefined;
    const { forms, selectors, dimension, frame, first } = cells;
    const out = batch.vector(1);
    if (!kernels.entriesOfFrame(frame, first, rows, this.knownOf(dimension).verdicts, dimension.size, out))
      return undefined;
    kernels.verdictsOfForms(selectors, rows, batch.copyIn(this.formTable(forms)), forms.forms.length, out);
    return out;
  }

  /** `judge` gives the verdicts on a batch whose rows are entries. */
  ofRows(batch: Batch, cells: CodedCells, judge: (entries: Batch) => Address): Address {
    const { kernels, rows, memory } = batch;
    const { forms, selectors, codes, dimension } = cells;
    const { verdicts, entryForms } = this.knownOf(dimension);
    const [table, unseen, out] = [batch.copyIn(this.formTable(forms)), batch.vector(8), batch.vector(1)];
    const lookUp = (): number =>
      kernels.verdictsOfCodes(codes, selectors, rows, table, forms.forms.length, verdicts, dimension.size, unseen, out);
    try {
      const count = lookUp();
      if (count === 0) return out;
      const texts = memory.allocate(8 * count);
      dimension.table.lookUp(unseen, 0, count, texts);
      const entries = new Batch(
        memory,
        { cells: () => ({ forms: entryForms, selectors: 0, numbers: 0, texts }) },
        count,
      );
      kernels.recordVerdicts(unseen, texts, judge(entries), count, verdicts);
    } catch (error) {
      // The listed entries are marked as seen, and have no verdict.
      this.release();
      throw error;
    }
    lookUp();
    return out;
  }

  release(): void {
    this.known = undefined;
    this.arena.release();
  }

  private knownOf({ id, size }: Dimension): Known {
    const { arena, known } = this;
    if (known?.id === id && known.capacity >= size) return known;
    this.release();
    // A shared table grows from segment to segment.
    const capacity = 2 * size;
    const verdicts = arena.allocate(capacity);
    arena.heap.u8.fill(UNSEEN, verdicts, verdicts + capacity);
    const entryForms = new FormSet(arena, [{ kind: 'text', prefix: '', quoting: 'always' }]);
    this.known = { id, capacity, verdicts, entryForms };
    return this.known;
  }

  private formTable(forms: FormSet): Uint8Array {
    const table =
      this.formTables.get(forms) ??
      Uint8Array.from(forms.forms.map(this.column.respelling).flatMap((form) => this.formVerdicts(form)));
    this.formTables.set(forms, table);
    return table;
  }

  private formVerdicts(form: Form): [number, number] {
    const on = (value: string | null): number => verdictOf(evaluate(this.condition, () => value));
    if (form.kind === 'text') return [BY_ENTRY, on(form.quoting === 'nullIfEmpty' ? null : '')];
    return [on(form.kind === 'literal' ? form.text : null), 0];
  }
}
