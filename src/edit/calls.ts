// The library's calls that change a file. Their code is loaded on first use.
import type {
  Appended,
  AppendOptions,
  AppendSource,
  Changed,
  EditOptions,
  RowTarget,
  Transaction,
  Update,
  Vacuumed,
  VacuumOptions,
} from '../edit-types.js';
import type { CreatedIndex, IndexOptions } from '../index-types.js';

/** Commits all that `work` does to the file, or nothing if it throws. No other writer comes between. */
export async function transaction<T>(
  path: string,
  work: (transaction: Transaction) => T | Promise<T>,
  options: EditOptions = {},
): Promise<T> {
  const [{ transact }, { runTransaction }] = await Promise.all([import('./transact.js'), import('./transaction.js')]);
  return transact(path, options, (editor) => runTransaction(editor, work));
}

export function append(path: string, rows: AppendSource, options: AppendOptions = {}): Promise<Appended> {
  return transaction(path, (file) => file.append(rows, options), options);
}

export function update(path: string, options: Update & EditOptions): Promise<Changed> {
  return transaction(path, (file) => file.update(options), options);
}

export function deleteRows(path: string, options: RowTarget & EditOptions): Promise<Changed> {
  return transaction(path, (file) => file.delete(options), options);
}

export function createIndex(path: string, options: IndexOptions & EditOptions): Promise<CreatedIndex> {
  return transaction(path, (file) => file.createIndex(options), options);
}

export function dropIndex(path: string, name: string, options: EditOptions = {}): Promise<void> {
  return transaction(path, (file) => file.dropIndex(name), options);
}

/** Compresses the table anew, which gives back the room of all that changes have replaced. */
export async function vacuum(path: string, options: VacuumOptions = {}): Promise<Vacuumed> {
  return (await import('./vacuum.js')).vacuumFile(path, options);
}
