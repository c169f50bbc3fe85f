import { FrcError } from '../errors.js';
import type { CreatedIndex, IndexOptions } from '../index-types.js';
import { chooseKind } from '../indexes/choose-kind.js';
import { indexedTable } from '../indexes/indexed-table.js';
import type { IndexedTable, KeyColumn } from '../indexes/kind.js';
import { loadKind } from '../indexes/registry.js';
import { keyNames, resolveKey } from '../order/key-names.js';
import { printable } from '../printable.js';
import { MAX_INDEXES, type StoredIndex } from '../store/catalog.js';
import { indexesOf } from '../table/index-set.js';
import { openReferenced, resolveStoredPath, storedPath } from '../table/references.js';
import type { Editor } from './editor.js';
import { checkIndexOptions, settingsFor } from './index-options.js';
import { writeIndex } from './index-writing.js';

function checkJoinable(fact: IndexedTable, dimension: IndexedTable): void {
  const [[[own]], [[theirs]]] = [fact.key, dimension.key];
  const words = ({ name, type, scale }: KeyColumn): string =>
    `"${printable(name)}" (${type === 'exact' ? 'number' : type}${scale > 0 ? ` with ${scale} place${scale === 1 ? '' : 's'}` : ''})`;
  if (own.type !== theirs.type || own.scale !== theirs.scale)
    throw new FrcError('usage', `${words(own)} cannot refer to ${words(theirs)}: their types differ`);
}

/** Builds an index from the rows as they are now, and puts it in the catalog. */
export async function buildIndex(editor: Editor, index: Omit<StoredIndex, 'state'>): Promise<void> {
  const kind = await loadKind(index.kind);
  const table = indexedTable(editor.cursor, index.key);
  kind.checkKey(table);
  const { references, settings } = index;
  const dimension = references && openReferenced(resolveStoredPath(editor.path, references.path), references.column);
  try {
    if (dimension) checkJoinable(table, dimension.table);
    const context = { table, settings, referenced: dimension?.table };
    const state = await writeIndex(editor, context, (writing) => kind.build(writing));
    const current = references && dimension && { ...references, fingerprint: dimension.fingerprint };
    editor.publish({ indexes: [...editor.root.indexes, { ...index, state, references: current }] });
  } finally {
    dimension?.close();
  }
}

export async function createIndexIn(editor: Editor, options: IndexOptions): Promise<CreatedIndex> {
  checkIndexOptions(options);
  const names = editor.cursor.columns.map(({ name }) => name);
  const key = resolveKey(options.key, names);
  const { kind, reason } = options.kind
    ? { kind: options.kind, reason: undefined }
    : await chooseKind(indexedTable(editor.cursor, key), options);
  const name = options.name ?? [...keyNames(key, names), kind].join('_');
  const existing = [...editor.root.indexes, ...editor.stale];
  if (existing.some((index) => index.name === name))
    throw new FrcError('usage', `it has an index named "${printable(name)}" already; drop that, or give another name`);
  if (existing.length >= MAX_INDEXES) throw new FrcError('limit', `a file has at most ${MAX_INDEXES} indexes`);
  const settings = settingsFor(kind, options);
  const references = options.references && {
    path: storedPath(editor.path, options.references.file),
    column: options.references.column,
    fingerprint: '',
  };
  await buildIndex(editor, { name, kind, key, settings, references });
  const info = await indexesOf(editor.cursor).describe(editor.root.indexes[editor.root.indexes.length - 1]);
  return { ...info, ...(reason && { reason }) };
}

export async function dropIndexIn(editor: Editor, name: string): Promise<void> {
  const names = [...editor.root.indexes, ...editor.stale].map((index) => index.name);
  if (!names.includes(name)) {
    const others = names.length === 0 ? 'it has none' : `it has ${names.map((other) => `"${other}"`).join(', ')}`;
    throw new FrcError('not-found', printable(`there is no index named "${name}"; ${others}`));
  }
  editor.stale = editor.stale.filter((index) => index.name !== name);
  editor.publish({ indexes: editor.root.indexes.filter((index) => index.name !== name) });
}
