import { findParts } from '../../store/parts.js';
import { openRemote } from '../../store/remote/source.js';
import type { Table, TableInput } from '../../types.js';
import { openParts } from '../open-found.js';
import type { Hosted } from './protocol.js';

export type TableState = Pick<Table, 'stats' | 'notices'>;
export type TableShape = Pick<
  Table,
  'rowCount' | 'pageCount' | 'columns' | 'originalExtension' | 'originalFormat' | 'originalBytes'
>;

export async function host(input: TableInput): Promise<Hosted<TableShape, TableState>> {
  const table = await openParts(findParts(input, openRemote));
  const { rowCount, pageCount, columns, originalExtension, originalFormat, originalBytes } = table;
  return {
    subject: table,
    shape: { rowCount, pageCount, columns, originalExtension, originalFormat, originalBytes },
    state: () => ({ stats: table.stats, notices: table.notices }),
  };
}
