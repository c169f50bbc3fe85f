// The calls of one transaction. They run one after another, and each takes effect whole or not at all.
import type { Transaction } from '../edit-types.js';
import { FrcError } from '../errors.js';
import { appendIn, storeWaiting } from './append-statement.js';
import type { Editor } from './editor.js';
import { buildIndex, createIndexIn, dropIndexIn } from './index-statements.js';
import { deleteIn, updateIn } from './row-statements.js';
import { blame } from './transact.js';

export async function runTransaction<T>(
  editor: Editor,
  work: (transaction: Transaction) => T | Promise<T>,
): Promise<T> {
  let queue: Promise<unknown> = Promise.resolve();
  let open = true;
  const run = <Result>(statement: () => Promise<Result>, seesRows = true): Promise<Result> => {
    if (!open) return Promise.reject(new FrcError('usage', 'the transaction has ended'));
    const result = queue.then(() =>
      editor.statement(async () => {
        if (seesRows) await storeWaiting(editor);
        return statement();
      }),
    );
    queue = result.catch(() => {});
    return result.catch((error) => Promise.reject(blame(error, editor.path)));
  };
  let result: T;
  try {
    result = await work({
      get columns() {
        return editor.cursor.columns.map(({ name, type, scale }) => ({ name, type, scale }));
      },
      append: (rows, options = {}) => run(() => appendIn(editor, rows, { ...editor.options, ...options }), false),
      update: (update) => run(() => updateIn(editor, update)),
      delete: (target) => run(() => deleteIn(editor, target)),
      createIndex: (options) => run(() => createIndexIn(editor, options)),
      dropIndex: (name) => run(() => dropIndexIn(editor, name)),
    });
  } finally {
    open = false;
    await queue;
  }
  await storeWaiting(editor);
  for (const index of editor.stale) await buildIndex(editor, index);
  return result;
}
