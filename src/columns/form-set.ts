import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import type { Form } from './form.js';
import { storeForms } from './form-table.js';
import type { ScannedColumn } from './scan.js';

/** Rewrites each form for one kind of output. Tables are cached by its identity. */
export type Respelling = (form: Form) => Form;

export const AS_WRITTEN: Respelling = (form) => form;

const MAX_CACHED = 16;

/** A column's forms in one segment, and their tables for the kernels. */
export class FormSet {
  readonly forms: readonly Form[];
  /** The most spaces around a text cell. */
  readonly widestPadding: number;
  private readonly arena: Arena;
  private readonly tables = new Map<Respelling, Address>();

  constructor(arena: Arena, forms: readonly Form[]) {
    this.arena = arena;
    this.forms = forms;
    this.widestPadding = forms.reduce(
      (most, form) => (form.kind === 'text' ? Math.max(most, form.prefix.length + (form.padding?.length ?? 0)) : most),
      0,
    );
  }

  table(respelling: Respelling): Address {
    let table = this.tables.get(respelling);
    if (table === undefined) {
      if (this.tables.size === MAX_CACHED) this.tables.clear();
      table = storeForms(this.arena, this.forms.map(respelling));
      this.tables.set(respelling, table);
    }
    return table;
  }
}

/** Some consecutive cells of a column. An address is 0 where the column has no such vector. */
export interface Cells {
  forms: FormSet;
  selectors: Address;
  numbers: Address;
  texts: Address;
}

export function cellsOfScanned(arena: Arena, { forms, selectors, numbers, text }: ScannedColumn): Cells {
  return { forms: new FormSet(arena, forms), selectors, numbers: numbers?.values ?? 0, texts: text?.spans ?? 0 };
}

/** Gives the cells of the rows in view. */
export interface CellSource {
  /** Undefined for a column that none of the rows has. */
  cells(column: number): Cells | undefined;
  lineEnds(): Cells;
}
