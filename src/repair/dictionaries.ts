// Pages hold a dictionary column's values, so entries that were lost with their notes can be found again.
import { NoteLog } from '../arrow/notes.js';
import type { Editor } from '../edit/editor.js';
import { FrcError } from '../errors.js';
import { ArrayBuilder } from '../export/arrow/build.js';
import { mergedDictionaries } from '../export/arrow/typed-output.js';
import { buildTree } from '../store/tree.js';
import { readNotes } from '../table/extract-typed.js';
import { restoredBatches } from '../table/plain-rows.js';

/** Says whether the table has any dictionary. */
export async function rebuildDictionaries(editor: Editor): Promise<boolean> {
  const { cursor } = editor;
  const { schema } = cursor;
  const dictionaries = schema && mergedDictionaries({ schema, notes: () => readNotes(cursor) });
  if (!schema || !dictionaries?.size) return false;
  const builder = new ArrayBuilder(dictionaries, true);
  const extend: (...values: Parameters<ArrayBuilder['build']>) => void = (field, values) => {
    try {
      builder.build(field, values);
    } catch (error) {
      // Too many entries for the indexes' type stop only an export, which says so.
      if (!(error instanceof FrcError) || error.kind !== 'unsupported') throw error;
    }
  };
  for await (const { columns } of restoredBatches(cursor))
    for (const [place, values] of columns.entries()) extend(schema.fields[place], values);
  for (const { field, entries } of [...dictionaries.values()].reverse()) extend(field, entries);

  const log = new NoteLog();
  for (const [id, { entries }] of dictionaries) log.addChange({ id, delta: false, entries });
  const entries = log.take().map(({ payload }) => ({ ...editor.appendSqueezed('notes', payload), weights: [0] }));
  editor.publish({ notes: buildTree(entries, editor.appender.block) });
  return true;
}
