import { Dictionaries } from '../../arrow/dictionary.js';
import type { Schema } from '../../arrow/field.js';
import { MESSAGE } from '../../arrow/ipc.js';
import { checkArrow, inColumn } from '../../arrow/malformed.js';
import { NoteLog } from '../../arrow/notes.js';
import { concatPlains, inPartsThatFit, type PlainRows } from '../../arrow/plain.js';
import { readSchema } from '../../arrow/schema-reader.js';
import { Arena } from '../../kernels/arena.js';
import { Heap } from '../../kernels/heap.js';
import type { ByteSource } from '../../store/source.js';
import type { ByteFeed } from '../byte-feed.js';
import { type ArrowBatch, readBatch } from './batch.js';
import { Flattener } from './flatten.js';
import { type Message, openArrowFile, StreamReader } from './messages.js';
import type { TypedInput } from './typed-input.js';

/** A large batch is flattened a slice at a time. */
const SLICE = { rows: 65_536, bytes: 4 * 1024 * 1024 };

function* slices<T>({ rows, bytes }: ArrowBatch, work: (from: number, to: number) => T): Generator<T> {
  const step = Math.min(SLICE.rows, Math.ceil((rows * SLICE.bytes) / (bytes + 1)));
  for (let from = 0; from < rows; from += step) yield* inPartsThatFit(from, Math.min(from + step, rows), work);
}

class MessageDecoder {
  readonly notes = new NoteLog();
  readonly dictionaries: Dictionaries;
  private readonly schema: Schema;
  private readonly flattener: Flattener;
  private readonly arena = new Arena(new Heap());

  constructor(schema: Schema) {
    this.schema = schema;
    this.dictionaries = new Dictionaries(schema.fields);
    this.flattener = new Flattener(this.dictionaries);
  }

  *decode(message: Message): Generator<PlainRows> {
    if (message.kind === MESSAGE.dictionary) return this.changeDictionary(message);
    checkArrow(message.kind === MESSAGE.batch, 'a message is neither a record batch nor a dictionary');
    const batch = readBatch(this.arena, this.schema.fields, message.header, message);
    yield* slices(batch, (from, to) => {
      const flattened = batch.arrays.map((array) =>
        inColumn(array.field.name, () => this.flattener.flatten(array, from, to)),
      );
      this.notes.advance(
        to - from,
        flattened.flatMap(({ twins }, column) => twins.map((twin) => ({ ...twin, column }))),
      );
      return { rows: to - from, columns: flattened.map(({ plain }) => plain) };
    });
  }

  private changeDictionary(message: Message): void {
    const [id, data, delta] = [message.header.int(0, 8), message.header.table(1), message.header.int(2, 1) !== 0];
    const dictionary = this.dictionaries.withId(id);
    checkArrow(data !== undefined, `dictionary ${id} has no entries`);
    const entries = inColumn(dictionary.field.name, () => {
      const batch = readBatch(this.arena, [dictionary.field], data, message);
      const parts = slices(batch, (from, to) => this.flattener.flatten(batch.arrays[0], from, to).plain);
      return concatPlains(dictionary.entries.width, [...parts]);
    });
    if (!delta && dictionary.holdsJust(entries)) return;
    dictionary.apply({ delta, entries });
    this.notes.addChange({ id, delta, entries });
  }
}

export async function readArrowStream(feed: ByteFeed): Promise<TypedInput> {
  const stream = new StreamReader(feed);
  const first = await stream.next();
  checkArrow(first?.kind === MESSAGE.schema, 'the stream does not start with a schema');
  const schema = readSchema(first.header);
  const decoder = new MessageDecoder(schema);
  async function* batches(): AsyncGenerator<PlainRows> {
    for (let message = await stream.next(); message; message = await stream.next()) yield* decoder.decode(message);
  }
  return { schema, batches: batches(), notes: decoder.notes, bytesRead: () => stream.position };
}

export function readArrowFile(source: ByteSource): TypedInput {
  const file = openArrowFile(source);
  const schema = readSchema(file.schema);
  const decoder = new MessageDecoder(schema);
  let position = 0;
  function* batches(): Generator<PlainRows> {
    // A file may list a dictionary before one that its entries use.
    const ids = [...decoder.dictionaries.keys()];
    const rank = ({ header }: Message): number => ids.indexOf(header.int(0, 8));
    for (const message of file.dictionaries().sort((left, right) => rank(left) - rank(right)))
      yield* decoder.decode(message);
    for (const message of file.batches()) {
      position = message.end;
      yield* decoder.decode(message);
    }
    position = source.size;
  }
  return { schema, batches: batches(), notes: decoder.notes, bytesRead: () => position };
}
