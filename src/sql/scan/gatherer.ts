import type { JoinReader } from '../../indexes/join/index.js';
import type { QuerySource } from '../../query/source.js';
import { Batch as View } from '../../query/vector/batch.js';
import { BY } from '../../store/file-reader.js';
import { lastAtMost } from '../../store/tree.js';
import { type Origin, ROW_PLACE } from '../plan/attributes.js';
import type { Context } from '../run/context.js';
import { BATCH_ROWS, type Batch, KIND, type Kind, type Memory, type Vector, vectorFrom } from '../vectors/vector.js';
import { CodeReader } from './code-reader.js';
import type { Part } from './part.js';
import { type Picks, picked, readNumbers, textsIn } from './stored-cells.js';

export interface Wanted {
  origin: Origin;
  kind: Kind;
}

/** Across a wider gap, decoding the rows between costs more than starting anew. */
export const MAX_GAP = 160;

/** Gathers rows from one page after another into a batch, and decodes only as far as each column's kind asks. */
export class Gatherer implements Batch {
  rows = 0;
  /** Of its text. */
  bytes = 0;
  vectors: Vector[] = [];
  /** It is reset for each view. */
  readonly scratch: Memory;
  private readonly context: Context;
  private readonly memory: Memory;
  private readonly wanted: readonly Wanted[];
  private readonly codes = new Map<Origin, CodeReader>();

  constructor(context: Context, wanted: readonly Wanted[]) {
    this.context = context;
    this.wanted = wanted;
    [this.memory, this.scratch] = [context.memory(), context.memory()];
    this.clear();
  }

  clear(): void {
    this.memory.reset();
    this.vectors = this.wanted.map(({ kind }) => this.memory.vector(kind, BATCH_ROWS));
    [this.rows, this.bytes] = [0, 0];
  }

  view(source: QuerySource, rows: number): View {
    this.scratch.reset();
    return new View(this.scratch, source, rows);
  }

  /** The view starts at the part's row `first`. */
  take(part: Part, view: View, first: number, picks: Picks): void {
    for (let at = 0; at < this.wanted.length; at++)
      this.read(part, view, first, picks, this.wanted[at], this.memory, vectorFrom(this.vectors[at], this.rows));
    this.rows += picks.count;
  }

  /** Takes these ascending rows of the part, which may repeat. */
  takeScattered(part: Part, rows: ArrayLike<number>): void {
    const { heap } = this.scratch;
    for (let from = 0, to = 0; from < rows.length; from = to) {
      const first = rows[from];
      const { pages, firstRow } = part.cursor.file.segment(BY.row, first);
      const page = pages[lastAtMost(pages.length, (index) => pages[index].firstRow, first - firstRow)];
      const end = Math.min(firstRow + page.firstRow + page.rows, first + BATCH_ROWS);
      for (to = from + 1; to < rows.length && rows[to] < end && rows[to] - rows[to - 1] <= MAX_GAP; ) to++;
      part.read(first, rows[to - 1] + 1 - first, (source, count) => {
        const view = this.view(source, count);
        const slots = this.scratch.allocate(4 * (to - from));
        for (let at = from; at < to; at++) heap.i32[slots / 4 + at - from] = rows[at] - first;
        this.take(part, view, first, { slots, count: to - from });
      });
    }
  }

  /** Writes one column to `out`, with the bytes of its spans in `memory`. */
  read(
    part: Part,
    view: View,
    first: number,
    picks: Picks,
    { origin, kind }: Wanted,
    memory: Memory,
    out: Vector,
  ): void {
    const { kernels } = memory;
    const { slots, count } = picks;
    const column = part.columns[origin.column];
    if (kind === KIND.place || origin.column === ROW_PLACE) {
      kernels.cellsOfIndexes(slots, count, part.firstRow + first, out.values);
      kernels.fillBytes(out.gaps, count, 0);
    } else if (origin.joinIndex !== undefined) this.follow(part, origin.joinIndex, first, picks, out);
    else if (column.type !== 'text') readNumbers(view, column, picks, memory, out);
    else if (kind === KIND.code) this.readCodes(view, part, origin, picks, out);
    else {
      const { values, gaps } = textsIn(view, column, picks);
      kernels.gatherCells(values, gaps, 0, count, out.values, out.gaps);
      this.bytes += memory.own(out, count);
    }
  }

  private readCodes(view: View, part: Part, origin: Origin, picks: Picks, out: Vector): void {
    const { scratch, context } = this;
    const { dictionary } = context.session;
    const column = part.columns[origin.column];
    const cells = view.source.codedCells?.(origin.column);
    if (cells === undefined) {
      const { values, gaps } = dictionary.encode(scratch, textsIn(view, column, picks), picks.count);
      scratch.kernels.gatherCells(values, gaps, 0, picks.count, out.values, out.gaps);
      return;
    }
    const reader = this.codes.get(origin) ?? new CodeReader(context.heap, dictionary);
    this.codes.set(origin, reader);
    [cells.codes, cells.selectors] = [picked(view, cells.codes, picks), picked(view, cells.selectors, picks)];
    reader.read(scratch, column.column, cells, picks.count, out);
  }

  /** The places of the dimension's rows that a join index gives. A row that refers to none gets -1. */
  private follow(part: Part, index: string, first: number, { slots, count }: Picks, out: Vector): void {
    const { heap, kernels } = this.scratch;
    const { ids } = part.cursor.file;
    const wanted = new Float64Array(count);
    for (let at = 0; at < count; at++) wanted[at] = ids.at(first + (slots === 0 ? at : heap.i32[slots / 4 + at]));
    const places = (part.joinIndexes.get(index) as JoinReader).places(wanted);
    const { i32 } = heap;
    for (let at = 0; at < count; at++) {
      i32[out.values / 4 + 2 * at] = places[at];
      i32[out.values / 4 + 2 * at + 1] = Math.floor(places[at] / 2 ** 32);
    }
    kernels.fillBytes(out.gaps, count, 0);
  }
}
