import type { SpillFile } from '../../order/spill-file.js';
import { batchAt, type Layout, layOut } from '../vectors/packed.js';
import { RowStore } from '../vectors/row-store.js';
import { BATCH_ROWS, type Batch, type Kind, type Memory } from '../vectors/vector.js';
import type { Context } from './context.js';

export interface SpooledBlock extends Layout {
  offset: number;
}

export interface SpoolShape {
  /** The operator that its spilled bytes count for. */
  owner: number;
  kinds: readonly Kind[];
  budget: number;
  /** What a row takes beyond its cells, once it is used. */
  rowOverhead?: number;
  partitions?: number;
}

/** Rows that are kept for later: in memory while they fit, and then in a temporary file, by partition. */
export class Spool {
  readonly store: RowStore;
  readonly partitions: SpooledBlock[][];
  rows = 0;
  private readonly context: Context;
  private readonly shape: SpoolShape;
  private memory: Memory | undefined;
  private file: SpillFile | undefined;
  /** The partition of each row in the store. */
  private routes: Int32Array[] = [];

  constructor(context: Context, shape: SpoolShape) {
    this.context = context;
    this.shape = shape;
    this.store = new RowStore(context.heap, shape.kinds);
    this.partitions = Array.from({ length: shape.partitions ?? 1 }, () => []);
  }

  get isSpilled(): boolean {
    return this.file !== undefined;
  }

  /** What the rows take in memory, or would. */
  get bytes(): number {
    return this.store.bytes + (this.file?.size ?? 0) + this.rows * (this.shape.rowOverhead ?? 0);
  }

  /** `routes` has each row's partition, if there are several. The spool keeps it. */
  add(batch: Batch, routes?: Int32Array): void {
    const { store, shape } = this;
    store.append(batch);
    this.rows += batch.rows;
    if (routes) this.routes.push(routes);
    if (store.bytes + store.rows * (shape.rowOverhead ?? 4) > shape.budget) this.flush();
  }

  /** Afterwards, every row is in the store or else every row is in the file. */
  finish(): this {
    if (this.isSpilled) this.flush();
    return this;
  }

  flush(): void {
    const { store, context } = this;
    this.file ??= context.spillFile();
    this.memory ??= context.memory();
    const { memory, file } = this;
    const { order, ends } = this.sortRows();
    for (const [partition, blocks] of this.partitions.entries()) {
      for (let from = ends[partition - 1] ?? 0; from < ends[partition]; from += BATCH_ROWS) {
        memory.reset();
        const rows = order.subarray(from, Math.min(from + BATCH_ROWS, ends[partition]));
        const layout = layOut(memory, memory.pickRows(store.vectors, memory.copyIn(rows), rows.length));
        blocks.push({ ...layout, offset: file.append(memory.heap.view(layout.start, layout.length)) });
        context.session.meter.of(this.shape.owner).bytesSpilled += layout.length;
      }
    }
    store.release();
    this.routes = [];
  }

  *read(blocks: readonly SpooledBlock[]): Generator<Batch> {
    for (const block of blocks) {
      const memory = this.memory as Memory;
      memory.reset();
      const address = memory.allocate(block.length);
      this.file?.read(block.offset, memory.heap.view(address, block.length));
      yield batchAt(memory.heap, address, block, this.shape.kinds);
    }
  }

  /** All the rows, once it is finished. */
  batches(): Iterable<Batch> {
    return this.isSpilled ? this.read(this.partitions.flat()) : this.store.batches();
  }

  private sortRows(): { order: Int32Array; ends: Int32Array } {
    const [order, ends] = [new Int32Array(this.store.rows), new Int32Array(this.partitions.length)];
    const routes = this.routes.length > 0 ? this.routes : [new Int32Array(order.length)];
    for (const list of routes)
      for (let at = 0; at < list.length; at++) if (list[at] + 1 < ends.length) ends[list[at] + 1]++;
    for (let partition = 1; partition < ends.length; partition++) ends[partition] += ends[partition - 1];
    let row = 0;
    for (const list of routes) for (let at = 0; at < list.length; at++) order[ends[list[at]]++] = row++;
    return { order, ends };
  }
}

/** Each row's partition among `2 ** bits`, from the bits of its hash that follow the `used` highest ones. */
export function routesOf(memory: Memory, keys: Batch, bits: number, used = 0): Int32Array {
  const hashes = memory.hashes(keys) / 4;
  const routes = memory.heap.i32.slice(hashes, hashes + keys.rows);
  for (let row = 0; row < routes.length; row++) routes[row] = bits === 0 ? 0 : (routes[row] << used) >>> (32 - bits);
  return routes;
}
