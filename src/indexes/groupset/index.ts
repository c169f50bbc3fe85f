import { checkStored, FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import type { IndexKind } from '../kind.js';
import { buildEntryTree, NOT_THE_ROWS } from '../warehouse/entry-tree.js';
import { groupsOf, wholeKey } from './groups.js';
import { GROUP_LEAF } from './leaf.js';
import { GroupsetReader } from './reader.js';

export const groupset: IndexKind<GroupsetReader> = {
  checkKey({ sorted, key }) {
    if (sorted) return;
    const names = printable(key.flatMap((columns) => columns.map(({ name }) => name)).join(','));
    throw new FrcError(
      'usage',
      `a groupset index needs a file that is sorted on its columns; make one with frc compress --order btree --key ${names}`,
    );
  },
  build: (context) => buildEntryTree(context, GROUP_LEAF, groupsOf(context.table, context.workspace)),
  open: (context, state) => new GroupsetReader(context, state),
  update(context, state, { removed, added }) {
    const gains = new Map<string, number>();
    for (const rows of [removed, added]) {
      for (let row = 0; row < rows.ids.length; row++) {
        const key = wholeKey(rows, row);
        gains.set(key, (gains.get(key) ?? 0) + (rows === added ? 1 : -1));
      }
    }
    const edits = [...gains].filter(([, gain]) => gain !== 0).map(([key, gain]) => ({ key, gain }));
    return new GroupsetReader(context, state).update(context, edits, ({ key, gain }, old) => {
      const rows = (old?.rows ?? 0) + gain;
      checkStored(rows >= 0, NOT_THE_ROWS);
      return rows > 0 ? { key, rows } : undefined;
    });
  },
};
