import { FrcError } from '../../errors.js';
import type { IndexedTable, KeyColumn } from '../kind.js';

/** Throws unless the key is one column. */
export function onlyColumn({ key }: IndexedTable, kind: string): KeyColumn {
  const columns = key.flat();
  if (columns.length === 1) return columns[0];
  throw new FrcError(
    'usage',
    `a ${kind} index takes one column, not ${columns.length}; make an index for each, or use --kind btree`,
  );
}
