import type { JoinReader } from '../../indexes/join/index.js';
import type { Address } from '../../kernels/heap.js';
import type { Expression } from '../../query/expression.js';
import { filterOf, type RowFilter } from '../../query/filter.js';
import type { QuerySource } from '../../query/source.js';
import type { Batch as View } from '../../query/vector/batch.js';
import { VERDICT } from '../../query/vector/verdict.js';
import { BY } from '../../store/file-reader.js';
import { readingAhead } from '../../store/read-ahead.js';
import type { RowRange } from '../../table/selection.js';
import { loadIndexSet } from '../index-modules.js';
import { type Origin, originOf } from '../plan/attributes.js';
import type { PlanOf } from '../plan/nodes.js';
import type { Context } from '../run/context.js';
import { BATCH_ROWS, type Batch, KIND } from '../vectors/vector.js';
import { Gatherer, MAX_GAP, type Wanted } from './gatherer.js';
import type { Morsel } from './morsels.js';
import { Part } from './part.js';
import type { KeyBits } from './sieve.js';
import type { Picks } from './stored-cells.js';

export interface ScanOrder {
  scan: PlanOf<'scan'>;
  condition: Expression | undefined;
  /** What the pages' bounds are held against. */
  guide: Expression | undefined;
  sieves: KeyBits[];
}

interface OpenPart {
  number: number;
  part: Part;
  filter: RowFilter | undefined;
  guide: RowFilter | undefined;
}

const VIEW_ROWS = BATCH_ROWS / 2;
const BATCH_BYTES = 1 << 20;
/** A sieve that lets more than this share of its first rows through is dropped. */
const SIEVE_TRIAL = { rows: 50_000, share: 0.9 };

/** Reads the rows of morsels that meet the scan's condition. Only those are decoded for the other columns. */
export class Scanner {
  private readonly context: Context;
  private readonly order: ScanOrder;
  private readonly wanted: Wanted[];
  private readonly gatherer: Gatherer;
  private readonly sieves: (KeyBits & { key: Wanted; address: Address; tested: number; passed: number })[];
  private open: OpenPart | undefined;

  constructor(context: Context, order: ScanOrder) {
    this.context = context;
    this.order = order;
    this.wanted = order.scan.columns.map(({ reference, kind }) => ({ origin: originOf(reference) as Origin, kind }));
    this.gatherer = new Gatherer(context, this.wanted);
    this.sieves = order.sieves.map((sieve) => {
      const address = context.heap.allocate(sieve.bits.length);
      context.heap.u8.set(sieve.bits, address);
      return {
        ...sieve,
        key: { origin: originOf(sieve.reference) as Origin, kind: KIND.integer },
        address,
        tested: 0,
        passed: 0,
      };
    });
    context.keep(this);
  }

  /** The batches of one morsel must be read before the next is opened. */
  async read(morsel: Morsel): Promise<Iterable<Batch>> {
    if (this.open?.number !== morsel.part) await this.openPart(morsel.part);
    return this.batches(this.open as OpenPart, morsel);
  }

  close(): void {
    this.open?.filter?.release();
    this.open?.guide?.release();
    this.open = undefined;
  }

  private async openPart(number: number): Promise<void> {
    const { scan, condition, guide } = this.order;
    this.close();
    const part = new Part(this.context.session.database, scan.table, number);
    const { cursor } = part;
    for (const stored of cursor.file.root.indexes) {
      if (!this.wanted.some(({ origin }) => origin.joinIndex === stored.name)) continue;
      const { indexesOf } = await loadIndexSet();
      part.joinIndexes.set(stored.name, (await indexesOf(cursor).load(stored)).reader as JoinReader);
    }
    const compile = (test?: Expression) => test && filterOf(cursor, part.stored(test));
    this.open = { number, part, filter: compile(condition), guide: compile(guide) };
  }

  private *batches(open: OpenPart, { ranges, scattered }: Morsel): Generator<Batch> {
    const { gatherer } = this;
    const wanted = open.guide && !scattered ? ranges.flatMap((range) => this.withinBounds(open, range)) : ranges;
    gatherer.clear();
    for (const { start, end } of readingAhead(open.part.cursor.file, wanted)) {
      for (let row = start; row < end; ) {
        row += this.gather(open, row, Math.min(VIEW_ROWS, end - row));
        if (gatherer.rows <= BATCH_ROWS - VIEW_ROWS && gatherer.bytes < BATCH_BYTES) continue;
        yield { rows: gatherer.rows, vectors: gatherer.vectors };
        gatherer.clear();
      }
    }
    if (gatherer.rows > 0) yield { rows: gatherer.rows, vectors: gatherer.vectors };
  }

  /** The range lies in one segment. */
  private withinBounds({ part, guide }: OpenPart, { start, end }: RowRange): RowRange[] {
    const ranges: RowRange[] = [];
    try {
      const segment = part.cursor.file.segment(BY.row, start);
      for (const [index, page] of segment.pages.entries()) {
        const first = segment.firstRow + page.firstRow;
        const range = { start: Math.max(first, start), end: Math.min(first + page.rows, end) };
        if (range.start < range.end && guide?.mayMatch(segment, index)) ranges.push(range);
      }
    } catch (error) {
      throw part.blame(error);
    }
    return ranges;
  }

  /** Returns how many rows it looked at. */
  private gather({ part, filter }: OpenPart, first: number, limit: number): number {
    const { gatherer } = this;
    let sparse: Float64Array | undefined;
    const seen = part.read(first, limit, (source: QuerySource, rows) => {
      const view = gatherer.view(source, rows);
      const { slots, count } = this.sift(part, view, first, filter?.select(source, rows) ?? { slots: 0, count: rows });
      if (count === 0) return;
      if (2 * count * MAX_GAP > rows || count === rows)
        gatherer.take(part, view, first, { slots: count === rows ? 0 : slots, count });
      else sparse = Float64Array.from(view.heap.i32.subarray(slots / 4, slots / 4 + count), (slot) => first + slot);
    });
    if (sparse) gatherer.takeScattered(part, sparse);
    return seen;
  }

  private sift(part: Part, view: View, first: number, passing: Picks): Picks {
    const { scratch } = this.gatherer;
    let picks = passing;
    for (const sieve of this.sieves) {
      const { count } = picks;
      if (count === 0 || (sieve.tested > SIEVE_TRIAL.rows && sieve.passed > SIEVE_TRIAL.share * sieve.tested)) continue;
      const [keys, verdicts] = [scratch.vector(KIND.integer, count), scratch.filled(count, VERDICT.yes)];
      this.gatherer.read(part, view, first, picks, sieve.key, scratch, keys);
      scratch.kernels.testIndexBits(
        scratch.indexes(keys, count, sieve.size, sieve.least),
        count,
        sieve.address,
        verdicts,
      );
      const kept = scratch.passing(verdicts, count);
      if (picks.slots !== 0) scratch.kernels.followIndexes(kept.slots, kept.count, picks.slots);
      sieve.tested += count;
      sieve.passed += kept.count;
      picks = kept;
    }
    return picks;
  }
}
