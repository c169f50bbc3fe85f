import { checkStored } from '../../errors.js';
import type { Workspace } from '../../order/workspace.js';
import { partAt } from '../key-part.js';
import type { IndexedTable, KeyedRows } from '../kind.js';
import type { Entry } from '../warehouse/packer.js';
import { repeatsPart } from '../warehouse/parts.js';

export function wholeKey({ columns }: KeyedRows, row: number): string {
  return columns.reduce((key, column) => key + partAt(column, row), '');
}

/** The runs of equal keys in a sorted table. */
export async function* groupsOf(table: IndexedTable, workspace: Workspace): AsyncGenerator<Entry[]> {
  let group: Entry = { key: '', rows: 0 };
  for (const batch of table.batches()) {
    const complete: Entry[] = [];
    for (let row = 0; row < batch.ids.length; row++) {
      const key = batch.columns.every((column) => repeatsPart(column, row)) ? group.key : wholeKey(batch, row);
      if (key !== group.key) {
        checkStored(key > group.key, 'the rows are not in the order of their sort key');
        if (group.rows > 0) complete.push(group);
        group = { key, rows: 0 };
      }
      group.rows++;
    }
    yield complete;
    await workspace.pause();
  }
  if (group.rows > 0) yield [group];
}
