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

/** The tables that a query may name. */
export class Catalog {
  readonly heap = new Heap();
  readonly database: Database;
  readonly tables: CatalogTable[];

  private constructor(names: readonly string[], sets: readonly PartSet[]) {
    const parts = sets.map((set) => set.parts.map(({ firstRow, rows }) => ({ firstRow, rows })));
    this.database = new Database(
      this.heap,
      parts,
      (table, part, heap, budget) => sets[table].cursor(part, budget, heap),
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
    const sets: PartSet[] = [];
    for (const input of Object.values(tables)) sets.push(await PartSet.open(input));
    return new Catalog(Object.keys(tables), sets);
  }
}
