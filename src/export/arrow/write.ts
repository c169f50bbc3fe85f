import { Dictionaries, type DictionaryChange } from '../../arrow/dictionary.js';
import { inColumn } from '../../arrow/malformed.js';
import type { Notes } from '../../arrow/notes.js';
import { inPartsThatFit, sliceRows } from '../../arrow/plain.js';
import { ArrayBuilder } from './build.js';
import { IpcWriter } from './ipc-writer.js';
import { mergedDictionaries, type TypedOutput, withWideIndexes } from './typed-output.js';

/** Reads notes only as far ahead as the rows that are being written. */
class NoteQueue implements Notes {
  changes: Notes['changes'] = [];
  twins: Notes['twins'] = [];
  private readonly blocks: Iterator<Notes & { end: number }>;
  private end = 0;

  constructor(blocks: Iterable<Notes & { end: number }>) {
    this.blocks = blocks[Symbol.iterator]();
  }

  reach(row: number): void {
    while (this.end < row) {
      const { value = { changes: [], twins: [], end: Infinity } } = this.blocks.next();
      this.changes = this.changes.concat(value.changes);
      this.twins = this.twins.concat(value.twins);
      this.end = value.end;
    }
  }
}

/**
 * A stream of the whole table changes its dictionaries where the input did. A file may not replace one, and other
 * rows have lost their places, so those get merged dictionaries. With `widens`, their indexes grow to fit.
 */
export async function* writeArrow(output: TypedOutput, isFile: boolean, widens: boolean): AsyncGenerator<Uint8Array> {
  const { columns, whole } = output;
  const replays = whole && !isFile;
  const dictionaries = replays ? new Dictionaries(output.schema.fields) : mergedDictionaries(output);
  const fields = output.schema.fields.map((field) => (widens ? withWideIndexes(field, dictionaries) : field));
  const schema = { ...output.schema, fields };
  const notes = new NoteQueue(whole && dictionaries.size > 0 ? output.notes() : []);
  const builder = new ArrayBuilder(dictionaries);
  const writer = new IpcWriter(schema, isFile);
  const send = ({ id, delta, entries }: DictionaryChange): Uint8Array => {
    const { field } = dictionaries.withId(id);
    return writer.batch(entries.valid.length, [inColumn(field.name, () => builder.build(field, entries))], {
      id,
      delta,
    });
  };

  yield writer.begin();
  let first = 0;
  for await (const batch of output.batches(schema.fields)) {
    notes.reach(first + batch.rows);
    for (let from = 0, to = 0; from < batch.rows; from = to) {
      const changes = replays ? notes.changes.filter(({ id }) => dictionaries.has(id)) : [];
      notes.changes = changes.filter(({ row }) => row > first + from);
      for (const change of changes.filter(({ row }) => row <= first + from)) {
        dictionaries.withId(change.id).apply(change);
        if (first + from > 0) yield send(change);
      }
      if (first + from === 0) for (const [id, { entries }] of dictionaries) yield send({ id, delta: false, entries });
      to = Math.min(batch.rows, (notes.changes[0]?.row ?? Infinity) - first);
      yield* inPartsThatFit(from, to, (start, end) => {
        const twins = notes.twins.filter(({ row }) => row >= first + start && row < first + end);
        const arrays = sliceRows(batch, start, end).columns.map((plain, place) => {
          const own = twins
            .filter(({ column }) => column === columns[place])
            .map(({ row, index }) => ({ row: row - first - start, index }));
          return inColumn(schema.fields[place].name, () => builder.build(schema.fields[place], plain, own));
        });
        return writer.batch(end - start, arrays);
      });
    }
    first += batch.rows;
    notes.twins = notes.twins.filter(({ row }) => row >= first);
  }
  yield writer.end();
}
