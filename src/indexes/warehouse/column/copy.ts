import type { Workspace } from '../../../order/workspace.js';
import type { IndexedTable, IndexKind, IndexReader } from '../../kind.js';
import type { ColumnStyle } from './chunk-writer.js';
import { buildColumn, StoredColumn } from './stored-column.js';

/** Reads a copy of the key's one column. */
export class CopyReader extends StoredColumn implements IndexReader {
  check(workspace: Workspace): Promise<void> {
    return this.checkRows(workspace, this.context.table.batches());
  }
}

/** Builds and updates such a copy. */
export function copyWriting(styleOf: (table: IndexedTable) => ColumnStyle): Pick<IndexKind, 'build' | 'update'> {
  return {
    build: (context) => buildColumn(context, styleOf(context.table), context.table.batches()),
    update: (context, state, { removed, added }) =>
      new StoredColumn(context, state).change(context, styleOf(context.table), removed.ids, added),
  };
}
