import { Dictionaries } from '../../arrow/dictionary.js';
import type { Field, Schema } from '../../arrow/field.js';
import type { Notes } from '../../arrow/notes.js';
import type { PlainRows } from '../../arrow/plain.js';

/** What is to be written as Arrow or Parquet. */
export interface TypedOutput {
  /** Of the chosen columns. */
  schema: Schema;
  /** Each one's place in the table. */
  columns: number[];
  /** The rows are all of the input's, in its order, so the rows that notes name are theirs. */
  whole: boolean;
  /** Each block of notes, with the row before which no later block has any. */
  notes(): Iterable<Notes & { end: number }>;
  /** The rows, with a type for each chosen column. */
  batches(fields: readonly Field[]): AsyncIterable<PlainRows>;
}

/** For each id, one dictionary with every entry that it ever had. The first entries keep their places. */
export function mergedDictionaries({ schema, notes }: Pick<TypedOutput, 'schema' | 'notes'>): Dictionaries {
  const dictionaries = new Dictionaries(schema.fields);
  const replaced = new Set<number>();
  for (const { changes } of dictionaries.size > 0 ? notes() : []) {
    for (const { id, delta, entries } of changes) {
      const dictionary = dictionaries.get(id);
      if (!delta && dictionary?.size) replaced.add(id);
      if (replaced.has(id)) dictionary?.extend(entries);
      else dictionary?.apply({ delta, entries });
    }
  }
  return dictionaries;
}

/** Widens each index that cannot reach all of its dictionary. `source` has the dictionaries' ids, and the same shape. */
export function withWideIndexes(field: Field, dictionaries: Dictionaries, source = field): Field {
  const children = field.children.map((child, place) =>
    place < source.children.length ? withWideIndexes(child, dictionaries, source.children[place]) : child,
  );
  const { dictionary } = field;
  const entries = source.dictionary ? dictionaries.withId(source.dictionary.id).size : 0;
  if (dictionary === undefined || entries <= 2 ** (dictionary.index.bits - dictionary.index.signed))
    return { ...field, children };
  return { ...field, children, dictionary: { ...dictionary, index: { ...dictionary.index, bits: 32 } } };
}
