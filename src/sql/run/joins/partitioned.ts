// Joins rows with built sides that do not fit in memory. Each built side is cut into pieces that do: by the hash of its
// keys, and then by size. The probing rows go to a cell for each combination of partitions. Every combination of pieces
// is then loaded in Gray order, which replaces one piece at a time, and joined with its cell.
//
// With one built side this is the Grace hash join. With one partition it is block nested loops, or with keys SJS.
import { VERDICT } from '../../../query/vector/verdict.js';
import { kindsOf, type PlanOf } from '../../plan/nodes.js';
import { RowStore } from '../../vectors/row-store.js';
import type { Batch, Batches } from '../../vectors/vector.js';
import type { Context } from '../context.js';
import { Evaluator } from '../evaluator.js';
import { routesOf, Spool, type SpooledBlock } from '../spool.js';
import { chained } from '../stages.js';
import { grayOrder } from './gray-order.js';
import { keysIn, SIDE } from './keys.js';
import { overheadOf, Probe } from './probe.js';

export interface BuiltSide {
  plan: PlanOf<'join'>;
  built: Spool;
}

interface Piece {
  partition: number;
  blocks: SpooledBlock[];
  isLast: boolean;
}

/** There are at most 2 to this power cells. */
const MAX_CELL_BITS = 8;

function cutIntoPieces({ partitions }: Spool, rowOverhead: number, budget: number): Piece[] {
  return partitions.flatMap((blocks, partition) => {
    const lists: SpooledBlock[][] = [[]];
    let bytes = 0;
    for (const block of blocks) {
      const size = block.length + block.rows * rowOverhead;
      if (bytes > 0 && bytes + size > budget) {
        lists.push([]);
        bytes = 0;
      }
      lists[lists.length - 1].push(block);
      bytes += size;
    }
    return lists.map((list, at) => ({ partition, blocks: list, isLast: at === lists.length - 1 }));
  });
}

class Dimension {
  readonly plan: PlanOf<'join'>;
  readonly bits: number;
  readonly pieces: Piece[];
  readonly probe: Probe;
  private readonly spool: Spool;
  private readonly loaded: RowStore;
  private current: Piece | undefined;

  constructor(context: Context, { plan, built }: BuiltSide, budget: number, maxBits: number) {
    const kinds = kindsOf(plan.built.columns);
    const isHashed = plan.method !== 'sjs' && plan.keys.length > 0;
    this.plan = plan;
    this.bits = isHashed ? Math.max(0, Math.min(maxBits, Math.ceil(Math.log2((1.2 * built.bytes) / budget)))) : 0;
    this.spool = built;
    if (this.bits > 0) {
      this.spool = new Spool(context, { owner: plan.id, kinds, budget, partitions: 1 << this.bits });
      const evaluator = new Evaluator(context, plan.built.columns);
      for (const batch of built.batches())
        this.spool.add(batch, routesOf(evaluator.memory, keysIn(evaluator, plan, SIDE.built, batch), this.bits));
      built.store.release();
    }
    this.spool.flush();
    this.pieces = cutIntoPieces(this.spool, overheadOf(plan), budget);
    this.loaded = new RowStore(context.heap, kinds);
    this.probe = new Probe(context, plan);
  }

  load(piece: Piece): void {
    if (piece === this.current) return;
    const { loaded } = this;
    loaded.release();
    loaded.reserve(piece.blocks.reduce((sum, { rows }) => sum + rows, 0));
    for (const batch of this.spool.read(piece.blocks)) loaded.append(batch);
    this.probe.load(loaded);
    this.current = piece;
  }
}

async function fillCells(
  context: Context,
  dimensions: readonly Dimension[],
  input: Batches,
  budget: number,
): Promise<Spool> {
  const { id, input: fact } = dimensions[0].plan;
  const partitions = 1 << dimensions.reduce((sum, { bits }) => sum + bits, 0);
  const cells = new Spool(context, { owner: id, kinds: kindsOf(fact.columns), budget, partitions });
  const evaluator = new Evaluator(context, fact.columns);
  for await (const batch of input) {
    const routes = new Int32Array(batch.rows);
    for (const { plan, bits } of dimensions) {
      if (bits === 0) continue;
      const own = routesOf(evaluator.memory, keysIn(evaluator, plan, SIDE.probing, batch), bits);
      for (let row = 0; row < routes.length; row++) routes[row] = (routes[row] << bits) | own[row];
    }
    cells.add(batch, routes);
  }
  cells.flush();
  return cells;
}

/** The sides are joined in their order, and all their keys are the input's. Only a single join may be outer. */
export async function* partitionedJoin(
  context: Context,
  sides: readonly BuiltSide[],
  input: Batches,
): AsyncGenerator<Batch> {
  const budget = context.reserve(context.share);
  let bitsLeft = MAX_CELL_BITS;
  const dimensions = sides.map((side, at) => {
    const dimension = new Dimension(context, side, budget / sides.length, Math.ceil(bitsLeft / (sides.length - at)));
    bitsLeft -= dimension.bits;
    return dimension;
  });
  const cells = await fillCells(context, dimensions, input, budget / 2);
  const inner = chained(
    context,
    dimensions.map(({ plan, probe }) => ({ id: plan.id, stage: (batch) => probe.join(batch) })),
  );
  const [{ plan, probe }] = dimensions;
  let unmatched: Uint8Array[] = [];
  for (const numbers of grayOrder(dimensions.map(({ pieces }) => pieces.length))) {
    const pieces = dimensions.map((dimension, at) => dimension.pieces[numbers[at]]);
    const blocks =
      cells.partitions[dimensions.reduce((cell, { bits }, at) => (cell << bits) | pieces[at].partition, 0)];
    if (blocks.length === 0) continue;
    for (const [at, dimension] of dimensions.entries()) dimension.load(pieces[at]);
    let number = 0;
    for (const batch of cells.read(blocks)) {
      if (!plan.outer) yield* inner(batch);
      else {
        unmatched[number] ??= new Uint8Array(batch.rows).fill(VERDICT.yes);
        yield* context.session.meter.each(plan.id, probe.joinPiece(batch, unmatched[number++], pieces[0].isLast));
      }
    }
    if (pieces[0].isLast) unmatched = [];
  }
}
