import { FrcError } from '../errors.js';
import { Heap } from '../kernels/heap.js';
import type { QueryTables } from '../sql-types.js';
import { PartSet } from '../table/part-set.js';
import { Database } from './database.js';
import { Statistics } from './optimizer/statistics.js';

export interface CatalogTable {
  name: string;
  set: PartSet;
  statistics: Statistics;
}

/** Growing a new heap makes the garbage collector run, which takes longer than a small query. So the next gets this one. */
let spareHeap: Heap | undefined;
const MAX_SPARE_BYTES = 128 * 1024 * 1024;

/** The tables that a query may name. */
export class Catalog {
  readonly heap: Heap;
  readonly database: Database;
  readonly tables: CatalogTable[];

  private constructor(heap: Heap, names: readonly string[], sets: readonly PartSet[]) {
    this.heap = heap;
    const parts = sets.map((set) => set.parts.map(({ firstRow, rows }) => ({ firstRow, rows })));
    this.database = new Database(
      this.heap,
      parts,
      (table, part, own, budget) => sets[table].cursor(part, budget, own),
      true,
    );
    this.tables = sets.map((set, table) => ({
      name: names[table],
      set,
      statistics: new Statistics(this.database, table, set),
    }));
  }

  static async open(tables: QueryTables): Promise<Catalog> {
    if (typeof tables !== 'object' || tables === null || Array.isArray(tables) || tables instanceof Uint8Array)
      throw new FrcError('usage', "the tables are an object of names and inputs, such as { sales: 'sales.frpage' }");
    const heap = spareHeap ?? new Heap();
    spareHeap = undefined;
    const [sets, tenant] = [[] as PartSet[], new Heap(heap)];
    for (const input of Object.values(tables)) sets.push(await PartSet.open(input, tenant));
    tenant.vacate();
    return new Catalog(heap, Object.keys(tables), sets);
  }

  /** Only after a query that ran to its end, and was closed then: any other may have left the heap in disorder. */
  handOnHeap(): void {
    if (this.heap.u8.length <= MAX_SPARE_BYTES) spareHeap = this.heap;
  }
}
