import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import { listName } from '../../store/parts.js';
import type { Table } from '../../types.js';
import { Caller, dataOf } from './caller.js';
import type { TableShape, TableState } from './table-host.js';

/** The table lives on a thread of its own, so that only the `Sync` calls hold up the event loop. */
export async function openHosted(input: string | readonly string[], signal?: AbortSignal): Promise<Table> {
  const caller = await Caller.open<TableShape, TableState>(
    new URL('./table-host.js', import.meta.url),
    [input],
    signal,
  );
  const name = printable(listName([input].flat()));
  return {
    ...caller.shape,
    get stats() {
      return caller.state.stats;
    },
    get notices() {
      return caller.state.notices;
    },
    row: (row) => caller.call('row', [row]),
    rowSync: (row) => caller.callSync('row', [row]),
    get: (page, slot) => caller.call('get', [page, slot]),
    getSync: (page, slot) => caller.callSync('get', [page, slot]),
    field: (row, column) => caller.call('field', [row, column]),
    fieldSync: (row, column) => caller.callSync('field', [row, column]),
    find: (key) => caller.call('find', [key]),
    findSync: (key) => caller.callSync('find', [key]),
    rowAt: (page, slot) => caller.call('rowAt', [page, slot]),
    scan: (selection) => caller.iterate('scan', [dataOf(selection)]),
    extract: (options) => caller.iterate('extract', [dataOf(options)]),
    pages: () => caller.iterate('pages'),
    info: () => caller.call('info'),
    indexes: () => caller.call('indexes'),
    verify: (options) => caller.call('verify', [], options?.onProgress),
    close: () => caller.close(new FrcError('usage', `${name}: the table has been closed`)),
  };
}
