// Indexes name rows by ids that a repair changes, so each is built anew from its definition.
import type { Editor } from '../edit/editor.js';
import { buildIndex } from '../edit/index-statements.js';
import { FrcError } from '../errors.js';
import type { RepairResult } from '../repair-types.js';
import type { StoredIndex } from '../store/catalog.js';
import { fingerprintAt, resolveStoredPath, storedPath } from '../table/references.js';

/** The local files that stored paths start from. */
export interface Homes {
  input: string | undefined;
  output: string | undefined;
}

async function rebuild(editor: Editor, index: StoredIndex, { input, output }: Homes): Promise<void> {
  const { references } = index;
  if (references === undefined) return buildIndex(editor, index);
  if (input === undefined) throw new FrcError('io', 'its dimension table is found only beside a local file');
  const dimension = resolveStoredPath(input, references.path);
  // A file must not get frc to copy facts from whatever table it names.
  if (fingerprintAt(dimension) !== references.fingerprint) throw new FrcError('io', 'its dimension table has changed');
  await buildIndex(editor, { ...index, references: { ...references, path: storedPath(editor.path, dimension) } });
  const built = editor.root.indexes[editor.root.indexes.length - 1];
  const path = output === undefined ? references.path : storedPath(output, dimension);
  editor.publish({ indexes: editor.root.indexes.with(-1, { ...built, references: { ...references, path } }) });
}

/** Returns those that could not be built. */
export async function rebuildIndexes(
  editor: Editor,
  indexes: readonly StoredIndex[],
  homes: Homes,
): Promise<RepairResult['lost']['indexes']> {
  const lost: RepairResult['lost']['indexes'] = [];
  for (const index of indexes) {
    await editor
      .statement(() => rebuild(editor, index, homes))
      .catch((error) => {
        if (!(error instanceof FrcError)) throw error;
        lost.push({ name: index.name, cause: error.message });
      });
  }
  return lost;
}
