// What a query needs of a table. The table's cursor has this shape.
import type { Field } from '../arrow/field.js';
import type { Reading } from '../columns/evidence.js';
import type { CellSource, Respelling } from '../columns/form-set.js';
import type { Heap } from '../kernels/heap.js';
import type { PageWindow } from '../page/window.js';
import type { FileReader } from '../store/file-reader.js';

export interface QueryColumn extends Reading {
  index: number;
  name: string;
  /** Spells its cells as values. */
  respelling: Respelling;
  /** Its type, if the input declared one. */
  field?: Field;
}

export interface QuerySource
  extends Pick<CellSource, 'cells'>,
    Partial<Pick<PageWindow, 'codedCells' | 'framedCodes' | 'framedNumbers'>> {}

export interface QueryCursor {
  readonly file: FileReader;
  readonly columns: readonly QueryColumn[];
  readonly speller: { readonly heap: Heap };
  /** Views up to `limit` stored rows from `row` on, and hands them to `use`. */
  read<T>(row: number, limit: number, use: (source: CellSource, rows: number) => T): T;
}
