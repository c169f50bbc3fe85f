import { setImmediate as nextTurn } from 'node:timers/promises';
import type { IndexInfo } from '../../index-types.js';
import type { TableInfo } from '../../types.js';
import { usualEncoding } from '../describe.js';
import type { OpenParts } from './open-parts.js';

const UNSORTED = { order: 'input', key: [], quality: false } satisfies Partial<TableInfo>;

/** Indexes of one name, kind and key count as one. */
function addIndexes(totals: Map<string, IndexInfo>, indexes: readonly IndexInfo[]): void {
  for (const index of indexes) {
    const identity = JSON.stringify([index.name, index.kind, index.key]);
    totals.set(identity, { ...index, bytes: index.bytes + (totals.get(identity)?.bytes ?? 0) });
  }
}

export async function listIndexes(parts: OpenParts): Promise<IndexInfo[]> {
  const totals = new Map<string, IndexInfo>();
  for (const { table } of parts.visitAll()) addIndexes(totals, await table.indexes());
  return [...totals.values()];
}

/** The level is the first part's. An order is given only if every part has it. */
export async function describeParts(parts: OpenParts, originalBytes: number): Promise<TableInfo> {
  const { set } = parts;
  const columns = set.columns.map(() => ({ bytes: 0, encodings: new Map<string, number>() }));
  const indexes = new Map<string, IndexInfo>();
  let total: TableInfo | undefined;
  for (const { table } of parts.visitAll()) {
    const info = await table.info();
    total ??= { ...info, bytes: 0, rowNumberBytes: 0 };
    total.bytes += info.bytes;
    total.rowNumberBytes += info.rowNumberBytes;
    total.pageSize = Math.max(total.pageSize, info.pageSize);
    total.orderDiscarded ||= info.orderDiscarded;
    const [usual, own] = [total, info].map(({ order, key, quality }) => JSON.stringify([order, key, quality]));
    if (usual !== own) Object.assign(total, UNSORTED);
    addIndexes(indexes, info.indexes);
    for (const [place, { bytes, encoding }] of info.columns.entries()) {
      const { encodings } = columns[place];
      columns[place].bytes += bytes;
      encodings.set(encoding, (encodings.get(encoding) ?? 0) + info.rows);
    }
    await nextTurn();
  }
  return {
    ...(total as TableInfo),
    rows: set.rowCount,
    pages: set.pageCount,
    originalBytes,
    columns: set.columns.map(({ name, type, scale }, place) => {
      const { encodings, bytes } = columns[place];
      return { name, type, scale, encoding: usualEncoding(encodings), bytes };
    }),
    indexes: [...indexes.values()],
    parts: set.parts.map(({ name, rows, pages, bytes }) => ({ file: name, rows, pages, bytes })),
  };
}
