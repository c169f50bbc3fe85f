// Takes chunks of a table's text, and gives them back with the rows in a new order.
import type { Field } from '../arrow/field.js';
import { type Evidence, mergeEvidence, NO_EVIDENCE, readingOf } from '../columns/evidence.js';
import type { Punctuation } from '../columns/punctuation.js';
import { Speller } from '../export/speller.js';
import { Records } from '../ingest/csv/records.js';
import { Arena } from '../kernels/arena.js';
import type { Heap } from '../kernels/heap.js';
import { type KeyColumn, keyRows, sortsAlike } from './keys.js';
import { type Arrangement, Partitioner } from './partition.js';
import type { RowView } from './row-list.js';
import { type SortedRows, sortedChunks } from './sorted-chunks.js';
import { type Sorted, sortViews } from './sorter.js';
import type { Workspace } from './workspace.js';

export interface OrderPlan extends Omit<Arrangement, 'dimensions'> {
  key: number[][];
  /** What a sample showed of each column. */
  evidence: readonly Evidence[];
  /** The columns' types, if the input declared them. */
  fields?: readonly Field[];
}

export interface Arranged {
  /** The key's columns, and the types that they were sorted as. */
  keys: KeyColumn[];
  chunks(size: number): AsyncGenerator<SortedRows & { last: boolean }>;
}

const BATCH = { rows: 16_384, cells: 400_000 };

/** Splits chunks of text into batches of records, each with an arena that lasts until the next. */
export function* recordBatches(
  heap: Heap,
  chunks: Iterable<Uint8Array>,
  dialect: Punctuation,
): Generator<[Records, Arena]> {
  const [input, work] = [new Arena(heap), new Arena(heap)];
  try {
    for (const bytes of chunks) {
      const first = input.copyIn(bytes);
      for (let start = first; start < first + bytes.length; work.release()) {
        const records = new Records(work, start, first + bytes.length, dialect, BATCH);
        start = records.stop;
        yield [records, work];
      }
      input.release();
    }
  } finally {
    work.release();
    input.release();
  }
}

/** A column's type is known only at its end. Where a late cell changes how one sorts, the sort starts again. */
async function sortOnKey(
  workspace: Workspace,
  text: () => Iterable<Uint8Array>,
  dialect: Punctuation,
  plan: OrderPlan,
): Promise<{ sorted: Sorted; keys: KeyColumn[] }> {
  const columns = plan.key.flat();
  let evidence = columns.map((column) => plan.evidence[column] ?? NO_EVIDENCE);
  const speller = new Speller(workspace.heap);
  for (;;) {
    const keys = columns.map((column, part) => ({
      column,
      reading: readingOf(evidence[part]),
      field: plan.fields?.[column],
    }));
    const holds = (): boolean => keys.every(({ reading }, part) => sortsAlike(reading, readingOf(evidence[part])));
    function* views(): Generator<RowView> {
      let firstRow = 0;
      for (const [records, arena] of recordBatches(workspace.heap, text(), dialect)) {
        const keyed = keyRows(arena, speller, records, dialect, keys, firstRow);
        evidence = evidence.map((before, part) => mergeEvidence(before, keyed.evidence[part]));
        if (!holds()) return;
        firstRow += records.rows;
        yield keyed.view;
      }
    }
    const sorted = await sortViews(workspace, views(), { part: 0, descending: false });
    if (holds()) return { sorted, keys };
    sorted.release();
  }
}

export async function arrange(
  workspace: Workspace,
  text: () => Iterable<Uint8Array>,
  dialect: Punctuation,
  plan: OrderPlan,
): Promise<Arranged> {
  const { sorted, keys } = await sortOnKey(workspace, text, dialect, plan);
  const dimensions = plan.key.map((levels) => keys.filter(({ column }) => levels.includes(column)));
  return {
    keys,
    async *chunks(size) {
      if (sorted.rows.count > 0) {
        yield* sortedChunks(
          workspace.heap,
          new Partitioner(workspace, { ...plan, dimensions }).strips(sorted.rows),
          size,
        );
      }
      sorted.release();
    },
  };
}
