import type { Arena } from '../kernels/arena.js';
import type { Address, Heap } from '../kernels/heap.js';
import type { Form } from './form.js';
import { FORM_BYTES, storeForm } from './form-table.js';

// As in kernels/assembly/cells/match.ts.
export const MAX_FORMS = 64;
const CLASSES_PER_FORM = 32;
export const UNMATCHED_CLASS = MAX_FORMS * CLASSES_PER_FORM;
const MAX_CELL_BYTES = 80;
/** What a run does at a cell that fits no form. */
export const MISFITS = { pass: 0, stopAtAbsent: 1, passNumbers: 2, stopAtAny: 3 } as const;

/** The cells that took one form and had one number of decimal places. */
export interface CellClass {
  id: number;
  form: Form;
  places: number;
  count: number;
  latestDay: number;
  /** The largest absolute value, with the point left out. */
  magnitude: bigint;
}

/** A cell's bytes as characters; cut short if it is too long for any form. */
export function cellAt({ u8, u32 }: Heap, span: Address): string | undefined {
  const [start, length] = [u32[span / 4], u32[span / 4 + 1]];
  return start === 0 ? undefined : u8.toString('latin1', start, start + Math.min(length, MAX_CELL_BYTES + 1));
}

/** Tests a list of cells against forms. */
export class Matcher {
  readonly rows: number;
  /** Each row's class (u16) and value. */
  readonly classes: Address;
  readonly values: Address;
  private readonly arena: Arena;
  private readonly spans: Address;
  private readonly table: Address;
  private readonly tallies: Address;
  private forms: Form[] = [];

  constructor(arena: Arena, spans: Address, rows: number) {
    this.arena = arena;
    this.spans = spans;
    this.rows = rows;
    this.classes = arena.allocate(2 * rows);
    this.values = arena.allocate(8 * rows);
    this.table = arena.allocate(FORM_BYTES * (MAX_FORMS + 1));
    this.tallies = arena.allocate(16 * (UNMATCHED_CLASS + 1));
    this.clearTallies(UNMATCHED_CLASS, 1);
  }

  get formCount(): number {
    return this.forms.length;
  }

  get misfits(): number {
    return this.arena.heap.i32[this.tallies / 4 + 4 * UNMATCHED_CLASS];
  }

  cell(row: number): string | undefined {
    return cellAt(this.arena.heap, this.spans + 8 * row);
  }

  /** The first cell of a class, or the first that matches `wanted`. */
  example({ id }: CellClass, wanted?: RegExp): string | undefined {
    const classes = this.arena.heap.u16.subarray(this.classes / 2, this.classes / 2 + this.rows);
    for (let row = classes.indexOf(id); row >= 0; row = classes.indexOf(id, row + 1)) {
      const cell = this.cell(row);
      if (wanted?.test(cell ?? '') ?? true) return cell;
    }
    return undefined;
  }

  add(form: Form): void {
    storeForm(this.arena.heap, form, this.table + FORM_BYTES * this.forms.length);
    this.clearTallies(CLASSES_PER_FORM * this.forms.length, CLASSES_PER_FORM);
    this.forms.push(form);
  }

  /** Only those in use, since a wide table makes many matchers. */
  private clearTallies(first: number, count: number): void {
    const start = this.tallies / 4 + 4 * first;
    this.arena.heap.i32.fill(0, start, start + 4 * count);
  }

  /** Matches from `from` to `to`, and returns where it stopped. */
  run(from: number, to: number, misfits: number): number {
    return this.arena.kernels.matchCells(
      this.spans,
      from,
      to,
      this.table,
      this.forms.length,
      misfits,
      this.classes,
      this.values,
      this.tallies,
    );
  }

  /** The rows that `form` alone fits. It spoils the tallies. */
  coverage(form: Form): Uint8Array {
    this.forms = [];
    this.add(form);
    this.run(0, this.rows, MISFITS.pass);
    const covered = new Uint8Array(this.rows);
    const { u16 } = this.arena.heap;
    for (let row = 0; row < this.rows; row++) covered[row] = Number(u16[this.classes / 2 + row] !== UNMATCHED_CLASS);
    return covered;
  }

  fits(form: Form, row: number): boolean {
    return this.arena.scoped((scratch) => new Matcher(scratch, this.spans + 8 * row, 1).coverage(form)[0] === 1);
  }

  usedClasses(): CellClass[] {
    const { i32, i64 } = this.arena.heap;
    const used: CellClass[] = [];
    for (let id = 0; id < this.forms.length * CLASSES_PER_FORM; id++) {
      const at = this.tallies / 4 + 4 * id;
      if (i32[at] === 0) continue;
      const form = this.forms[Math.floor(id / CLASSES_PER_FORM)];
      used.push({
        id,
        form,
        places: id % CLASSES_PER_FORM,
        count: i32[at],
        latestDay: i32[at + 1],
        magnitude: BigInt.asUintN(64, i64[at / 2 + 1]),
      });
    }
    return used;
  }
}
