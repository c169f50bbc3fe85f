// A table's indexes, opened as they are needed.
import { FrcError } from '../errors.js';
import type { IndexInfo } from '../index-types.js';
import { BlockCache } from '../indexes/block-cache.js';
import { indexedTable } from '../indexes/indexed-table.js';
import type { IndexContext, IndexKind } from '../indexes/kind.js';
import type { OpenIndex } from '../indexes/plan.js';
import { loadKind } from '../indexes/registry.js';
import { keyNames } from '../order/key-names.js';
import { printable } from '../printable.js';
import { type Expression, operandsOf } from '../query/expression.js';
import type { StoredIndex, StoredReference } from '../store/catalog.js';
import { inPart } from '../store/failure.js';
import type { Cursor } from './cursor.js';
import type { Referenced } from './references.js';

export interface LoadedIndex extends OpenIndex {
  kind: IndexKind;
  context: IndexContext;
  /** Why it must not be searched. */
  setAside?: string;
}

export function inIndex(error: unknown, { name }: StoredIndex): unknown {
  const damaged = error instanceof FrcError && error.kind === 'corrupt';
  return damaged ? inPart(new FrcError('corrupt', error.message), `the index "${printable(name)}"`) : error;
}

function mentions(expression: Expression, columns: readonly number[]): boolean {
  if (expression.kind === 'column') return columns.includes(expression.column.index);
  return operandsOf(expression).some((operand) => mentions(operand, columns));
}

export class IndexSet {
  readonly blocks: BlockCache;
  /** The indexes that the latest search used. */
  used: string[] = [];
  /** A line for each index that was wanted, and is set aside. */
  readonly notices = new Set<string>();
  private readonly cursor: Cursor;
  private readonly loaded = new Map<StoredIndex, Promise<LoadedIndex>>();
  private readonly dimensions: Referenced[] = [];

  constructor(cursor: Cursor) {
    this.cursor = cursor;
    this.blocks = new BlockCache(cursor.file.blocks);
  }

  load(stored: StoredIndex): Promise<LoadedIndex> {
    const index = this.loaded.get(stored) ?? this.open(stored).catch((error) => Promise.reject(inIndex(error, stored)));
    this.loaded.set(stored, index);
    return index;
  }

  /** Those that may help with a condition. */
  async usableFor(condition: Expression): Promise<LoadedIndex[]> {
    const usable: LoadedIndex[] = [];
    for (const stored of this.cursor.file.root.indexes) {
      const index = mentions(condition, stored.key.flat()) ? await this.load(stored) : undefined;
      if (index && !index.setAside) usable.push(index);
    }
    return usable;
  }

  async describe(stored: StoredIndex): Promise<IndexInfo> {
    const { name, kind, key, references } = stored;
    const { reader, setAside } = await this.load(stored);
    let bytes = 0;
    for (const { length } of reader.blocks()) bytes += length;
    const names = this.cursor.columns.map((column) => column.name);
    return {
      name,
      kind,
      key: keyNames(key, names),
      bytes,
      ...(references && { references: { file: references.path, column: references.column } }),
      ...(setAside && { setAside }),
    };
  }

  close(): void {
    for (const dimension of this.dimensions.splice(0)) dimension.close();
  }

  private async open(stored: StoredIndex): Promise<LoadedIndex> {
    const kind = await loadKind(stored.kind);
    const table = indexedTable(this.cursor, stored.key);
    const dimension = stored.references && (await this.openDimension(stored.references));
    const setAside = typeof dimension === 'string' ? dimension : undefined;
    if (setAside) this.notices.add(`the index "${printable(stored.name)}" is set aside: ${setAside}`);
    else this.checkKey(kind, table);
    // An index that is set aside only lists its blocks, for which any table will do.
    const referenced = typeof dimension === 'string' ? table : dimension?.table;
    const context = { table, settings: stored.settings, blocks: this.blocks, referenced };
    return { stored, kind, context, reader: kind.open(context, stored.state), setAside };
  }

  private checkKey(kind: IndexKind, table: IndexContext['table']): void {
    try {
      kind.checkKey(table);
    } catch (error) {
      throw error instanceof FrcError && error.kind === 'usage' ? new FrcError('corrupt', error.message) : error;
    }
  }

  /** Or why it cannot serve. */
  private async openDimension({ path, column, fingerprint }: StoredReference): Promise<Referenced | string> {
    const { openReferenced, resolveStoredPath } = await import('./references.js');
    const { name, file } = this.cursor.file.blocks.source;
    const remedy = 'drop the index, and create it again';
    if (fingerprint === '') return `rows changed while ${printable(path)} was not as it had been; ${remedy}`;
    if (file === undefined) return `${printable(path)} is found only beside a local file`;
    try {
      const dimension = openReferenced(resolveStoredPath(name, path), column);
      this.dimensions.push(dimension);
      return dimension.fingerprint === fingerprint ? dimension : `${printable(path)} has changed; ${remedy}`;
    } catch (error) {
      // The file chose this path, so the notice must not tell of another table's columns.
      if (error instanceof FrcError && error.kind === 'not-found') return `${printable(path)} has changed; ${remedy}`;
      return error instanceof FrcError ? error.message : `${printable(path)} cannot be read`;
    }
  }
}

/** A file with no index never loads this module, so the cursor only keeps the place for it. */
export function indexesOf(cursor: Cursor): IndexSet {
  cursor.indexes ??= new IndexSet(cursor);
  return cursor.indexes;
}
