import type { JoinReader } from '../../indexes/join/index.js';
import { columnExpression, type Expression } from '../../query/expression.js';
import type { QuerySource } from '../../query/source.js';
import { inFile } from '../../store/failure.js';
import type { Cursor } from '../../table/cursor.js';
import type { Database } from '../database.js';
import { originOf, type Reference, replaced } from '../plan/attributes.js';

/** One file of a table, open for reading. */
export class Part {
  readonly cursor: Cursor;
  /** The place of its first row in the table. */
  readonly firstRow: number;
  readonly columns: Reference[];
  readonly joinIndexes = new Map<string, JoinReader>();

  constructor(database: Database, table: number, number: number) {
    this.cursor = database.cursor(table, number);
    this.firstRow = database.parts[table][number].firstRow;
    this.columns = this.cursor.columns.map(columnExpression);
  }

  /** The same condition, on the part's own columns. */
  stored(condition: Expression): Expression {
    return replaced(condition, (node) =>
      node.kind === 'column' ? this.columns[originOf(node)?.column ?? -1] : undefined,
    );
  }

  /** Views up to `limit` rows from `row` on, and returns their number. */
  read(row: number, limit: number, use: (source: QuerySource, rows: number) => void): number {
    try {
      this.cursor.read(row, limit, use);
      return this.cursor.rows;
    } catch (error) {
      throw this.blame(error);
    }
  }

  blame(error: unknown): unknown {
    return inFile(error, this.cursor.file.blocks.source.name);
  }
}
