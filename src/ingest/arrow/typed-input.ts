import type { Schema } from '../../arrow/field.js';
import type { NoteLog } from '../../arrow/notes.js';
import type { PlainRows } from '../../arrow/plain.js';

/** An input that declares its types: Arrow or Parquet. */
export interface TypedInput {
  schema: Schema;
  /** Of Parquet input, a footer with no row groups. */
  footer?: Uint8Array;
  batches: AsyncIterable<PlainRows> | Iterable<PlainRows>;
  notes: NoteLog;
  /** How far the batches have come through the input; at their end, its size. */
  bytesRead(): number;
}
