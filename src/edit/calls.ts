// The library's calls that change a file. Their code is loaded on first use.
import type { EditOptions } from '../edit-types.js';
import type { CreatedIndex, IndexOptions } from '../index-types.js';

export async function createIndex(path: string, options: IndexOptions & EditOptions): Promise<CreatedIndex> {
  const [{ transact }, { createIndexIn }] = await Promise.all([
    import('./transact.js'),
    import('./index-statements.js'),
  ]);
  return transact(path, options, (editor) => createIndexIn(editor, options));
}

export async function dropIndex(path: string, name: string, options: EditOptions = {}): Promise<void> {
  const [{ transact }, { dropIndexIn }] = await Promise.all([import('./transact.js'), import('./index-statements.js')]);
  return transact(path, options, (editor) => dropIndexIn(editor, name));
}
