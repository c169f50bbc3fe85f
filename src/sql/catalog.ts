import { FrcError } from '../errors.js';
import { Heap } from '../kernels/heap.js';
import type { QueryTables } from '../sql-types.js';
import { PartSet } from '../table/part-set.js';
import { Database, KEPT_TABLE_BYTES } from './database.js';
import { Statistics } from './optimizer/statistics.js';

export interface CatalogTable {
  name: string;
  set: PartSet;
  statistics: Statistics;
}

type Keeper = (catalog: Catalog) => void;

/** Growing a new heap makes the garbage collector run, which takes longer than a small query. So the next gets this one. */
let spareHeap: Heap | undefined;
const MAX_SPARE_BYTES = 128 * 1024 * 1024;

/** The tables that a query may name. */
export class Catalog {
  readonly heap: Heap;
  readonly database: Database;
  readonly tables: CatalogTable[];
  /** Takes it, still open, from a query that has run to its end. */
  readonly keeper: Keeper | undefined;

  private constructor(heap: Heap, names: readonly string[], sets: readonly PartSet[], keeper?: Keeper) {
    this.heap = heap;
    this.keeper = keeper;
    const parts = sets.map((set) => set.parts.map(({ firstRow, rows }) => ({ firstRow, rows })));
    this.database = new Database(
      this.heap,
      parts,
      (table, part, own, budget) => sets[table].cursor(part, budget, own),
      true,
    );
    if (keeper) this.database.tableBytes = KEPT_TABLE_BYTES;
    this.tables = sets.map((set, table) => ({
      name: names[table],
      set,
      statistics: new Statistics(this.database, table, set),
    }));
  }

  static async open(tables: QueryTables, keeper?: Keeper): Promise<Catalog> {
    if (typeof tables !== 'object' || tables === null || Array.isArray(tables) || tables instanceof Uint8Array)
      throw new FrcError('usage', "the tables are an object of names and inputs, such as { sales: 'sales.frpage' }");
    const heap = spareHeap ?? new Heap();
    spareHeap = undefined;
    const [sets, tenant] = [[] as PartSet[], new Heap(heap)];
    for (const input of Object.values(tables)) sets.push(await PartSet.open(input, tenant));
    tenant.vacate();
    return new Catalog(heap, Object.keys(tables), sets, keeper);
  }

  /** On the same commits, with caches of its own. */
  twin(): Catalog {
    const { tables, keeper } = this;
    return new Catalog(
      new Heap(),
      tables.map(({ name }) => name),
      tables.map(({ set }) => set),
      keeper,
    );
  }

  /** Only after a query that ran to its end, and was closed then: any other may have left the heap in disorder. */
  handOn(): void {
    if (this.keeper) this.keeper(this);
    else if (this.heap.u8.length <= MAX_SPARE_BYTES) spareHeap = this.heap;
  }
}
