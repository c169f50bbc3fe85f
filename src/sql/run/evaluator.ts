import type { Address } from '../../kernels/heap.js';
import { evaluate } from '../../query/evaluate.js';
import type { Expression, Scalar } from '../../query/expression.js';
import { EdgeLists } from '../../query/vector/edge-lists.js';
import { VERDICT, verdictOf } from '../../query/vector/verdict.js';
import { idOf, idsIn, type Origin, originOf, type Reference } from '../plan/attributes.js';
import type { Slot } from '../plan/nodes.js';
import { Calculator } from '../vectors/calculator.js';
import {
  type Batch,
  GAP,
  isCompressed,
  KIND,
  type Kind,
  kindOf,
  type Memory,
  scalarAt,
  type Vector,
} from '../vectors/vector.js';
import type { Context } from './context.js';
import { EntryResults } from './entry-results.js';

/**
 * Works out expressions for one batch after another. Compressed columns are decompressed transiently: for this
 * operator alone, and anew for each batch.
 */
export class Evaluator {
  /** It is reset for each batch. */
  readonly memory: Memory;
  private readonly context: Context;
  private readonly columns: readonly Slot[];
  private readonly places: Map<number, number>;
  private readonly edges: EdgeLists;
  private readonly byEntry = new Map<Expression, { place: number; results: EntryResults } | undefined>();
  private batch: Batch = { rows: 0, vectors: [] };
  private plain: (Vector | undefined)[] = [];
  private calculator: Calculator | undefined;

  constructor(context: Context, columns: readonly Slot[]) {
    this.context = context;
    this.memory = context.memory();
    this.columns = columns;
    this.places = new Map(columns.map(({ reference }, place) => [idOf(reference), place]));
    this.edges = new EdgeLists(context.heap);
  }

  on(batch: Batch): this {
    this.memory.reset();
    [this.batch, this.plain, this.calculator] = [batch, [], undefined];
    return this;
  }

  /** The input's vectors for these columns, which have the same kinds. */
  pass(columns: readonly Slot[]): Vector[] {
    return columns.map(({ reference }) => this.batch.vectors[this.placeOf(reference)]);
  }

  /** A compressed kind is had only from a column that is of that kind. */
  vector(expression: Expression, kind: Kind = kindOf(expression)): Vector {
    if (expression.kind === 'column')
      return isCompressed(kind) ? this.batch.vectors[this.placeOf(expression)] : this.column(expression);
    const { memory } = this;
    const { rows } = this.batch;
    const vector = this.calculating().vector(expression);
    if (!memory.has(GAP.wide, vector.gaps, rows)) return vector;
    const settled = memory.copyVector(vector, rows);
    memory.eachWith(GAP.wide, vector.gaps, rows, (row) => memory.set(settled, row, this.valueAt(expression, row)));
    return settled;
  }

  /** The rows that meet the condition, as i32. */
  passing(condition: Expression): { slots: Address; count: number } {
    const { memory } = this;
    const { rows } = this.batch;
    const verdicts = this.calculating().verdicts(condition);
    memory.eachWith(VERDICT.unsure, verdicts, rows, (row) => {
      const verdict = verdictOf(this.valueAt(condition, row));
      memory.heap.u8[verdicts + row] = verdict;
    });
    return memory.passing(verdicts, rows);
  }

  private placeOf(reference: Reference): number {
    return this.places.get(idOf(reference)) as number;
  }

  private valueAt(expression: Expression, row: number): Scalar | null {
    return evaluate(expression, (reference) => scalarAt(this.memory.heap, this.column(reference), row));
  }

  private column(reference: Reference): Vector {
    const place = this.placeOf(reference);
    const { rows, vectors } = this.batch;
    const vector = vectors[place];
    if (!isCompressed(vector.kind)) return vector;
    const { dictionary, fetcher } = this.context.session;
    this.plain[place] ??=
      vector.kind === KIND.code
        ? dictionary.decode(this.memory, vector, rows)
        : fetcher.fetch(this.memory, originOf(reference) as Origin, vector, rows);
    return this.plain[place];
  }

  private calculating(): Calculator {
    this.calculator ??= new Calculator(this.memory, this.batch.rows, this.edges, (expression) =>
      expression.kind === 'column' ? this.column(expression) : this.fromEntries(expression),
    );
    return this.calculator;
  }

  /** Undefined unless the expression looks at one coded column and no other. */
  private fromEntries(expression: Expression): Vector | undefined {
    if (!this.byEntry.has(expression)) {
      const [id, ...others] = idsIn([expression]);
      const place = this.places.get(id) ?? -1;
      const isCoded = others.length === 0 && this.columns[place]?.kind === KIND.code;
      this.byEntry.set(
        expression,
        isCoded ? { place, results: new EntryResults(this.context, kindOf(expression)) } : undefined,
      );
    }
    const entry = this.byEntry.get(expression);
    return entry?.results.of(this.memory, this.batch.vectors[entry.place], this.batch.rows, (texts, count) =>
      new Calculator(this.memory, count, this.edges, ({ kind }) => (kind === 'column' ? texts : undefined)).vector(
        expression,
      ),
    );
  }
}
