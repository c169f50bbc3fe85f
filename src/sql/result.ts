import { FrcError } from '../errors.js';
import { columnNames } from '../ingest/column-names.js';
import { printable } from '../printable.js';
import { TICK_SCALE } from '../query/scalars.js';
import type { QueryOutput, QueryResult, QueryStats } from '../sql-types.js';
import type { Column, Row } from '../types.js';
import type { ResultColumn } from './output/cells.js';
import { asRows } from './output/rows.js';
import { asText } from './output/text.js';
import { isZoned } from './plan/attributes.js';
import { drawPlan } from './plan/explain.js';
import { inputsOf, type Plan } from './plan/nodes.js';
import type { Planned, Statement } from './statement.js';
import type { Batch, Batches } from './vectors/vector.js';

const FORMATS: readonly unknown[] = ['csv', 'tsv', 'jsonl', 'arrow', 'arrow-stream', 'parquet'];

function tablesIn(plan: Plan): number[] {
  return plan.kind === 'scan' ? [plan.table] : inputsOf(plan).flatMap(tablesIn);
}

export class Result implements QueryResult {
  readonly columns: readonly Column[];
  readonly #statement: Statement;
  readonly #planned: Planned;
  readonly #columns: ResultColumn[];
  #hasRun = false;
  #rows = 0;

  constructor(statement: Statement, planned: Planned) {
    const { outputs } = planned;
    const names = columnNames(
      outputs.map(({ name }) => name),
      outputs.length,
    );
    this.#statement = statement;
    this.#planned = planned;
    this.#columns = outputs.map(({ reference }, at) => {
      const { type } = reference.column;
      const scale = type === 'time' || type === 'timestamp' ? TICK_SCALE : reference.scale;
      return { name: names[at], type, scale, typed: reference, zoned: isZoned(reference) };
    });
    this.columns = this.#columns.map(({ name, type, scale }) => ({ name, type, scale }));
  }

  get stats(): QueryStats {
    const { catalog, session, plans, cost, plansPriced } = this.#statement;
    const tallies = [...session.meter.tallies.values()];
    const [scanned, indexes] = [
      new Set(plans.flatMap(tablesIn)),
      new Set(tallies.flatMap((tally) => [...tally.indexes])),
    ];
    const tables = catalog.tables.filter((_, table) => scanned.size === 0 || scanned.has(table));
    const { pagesRead, bytesRead } = session.reads;
    return {
      pagesRead,
      pagesTotal: tables.reduce((sum, { set }) => sum + set.pageCount, 0),
      bytesRead,
      ...(indexes.size > 0 && { index: [...indexes].join(', ') }),
      rows: this.#rows,
      bytesSpilled: tallies.reduce((sum, { bytesSpilled }) => sum + bytesSpilled, 0),
      estimatedCost: cost / 1e6,
      plansPriced,
    };
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Row> {
    for await (const rows of this.#rowLists()) yield* rows;
  }

  async rows(): Promise<Row[]> {
    const lists: Row[][] = [];
    for await (const rows of this.#rowLists()) lists.push(rows);
    return lists.flat();
  }

  extract(output: QueryOutput): AsyncIterable<Uint8Array> {
    const [{ root }, columns, { plan }] = [this.#statement.session, this.#columns, this.#planned];
    return this.#read(async function* (batches) {
      const format = output?.format;
      if (!FORMATS.includes(format))
        throw new FrcError(
          'usage',
          `the format must be one of ${FORMATS.join(', ')}, not ${printable(String(format))}`,
        );
      if (format === 'csv' || format === 'tsv') return yield* asText(root, columns, batches, output);
      if (output.escapeFormulas) throw new FrcError('usage', `formulas are escaped in csv and tsv, not in ${format}`);
      if (format === 'jsonl') return yield* asText(root, columns, batches, output);
      yield* (await import('./output/typed.js')).asTyped(root, plan.id, columns, batches, format);
    });
  }

  explain(): string {
    const { plans, session, settings, cost, plansPriced } = this.#statement;
    const tallies = this.#hasRun ? session.meter.tallies : undefined;
    const subqueries = plans
      .slice(0, -1)
      .flatMap((plan, at) => [`subquery ${at + 1}, run first:`, ...drawPlan(plan, tallies), '']);
    const summary = `optimizer ${settings.optimizer}: estimated cost ${(cost / 1e6).toFixed(2)} ms, ${plansPriced} plans priced`;
    return [...subqueries, ...drawPlan(this.#planned.plan, tallies), '', summary].join('\n');
  }

  async close(): Promise<void> {
    this.#statement.session.close();
  }

  #rowLists(): AsyncIterable<Row[]> {
    const [{ heap }, columns] = [this.#statement.catalog, this.#columns];
    return this.#read(async function* (batches) {
      for await (const batch of batches) yield asRows(heap, columns, batch);
    });
  }

  async *#batches(): AsyncGenerator<Batch> {
    for await (const batch of this.#statement.run(this.#planned)) {
      this.#rows += batch.rows;
      yield batch;
    }
  }

  async *#read<T>(use: (batches: Batches) => AsyncIterable<T>): AsyncGenerator<T> {
    const { session, catalog } = this.#statement;
    if (this.#hasRun) throw new FrcError('usage', "a query's rows can be read once");
    session.checkOpen();
    this.#hasRun = true;
    try {
      for await (const item of use(this.#batches())) {
        session.checkOpen();
        yield item;
        session.checkOpen();
      }
      session.checkOpen();
      session.close(catalog.keeper !== undefined);
    } finally {
      session.close();
    }
    catalog.handOn();
  }
}
