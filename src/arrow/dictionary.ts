import { findDistinct, slotOf, slotsFor } from './distinct.js';
import { allFields, entryField, type Field, valueField, valueWidth } from './field.js';
import { checkArrow } from './malformed.js';
import { concatPlains, emptyPlain, type Plain, rowsWhere, sameCell, takePlain } from './plain.js';

/** New entries for a dictionary: added to the old ones, or in their place. */
export interface DictionaryChange {
  id: number;
  delta: boolean;
  entries: Plain;
}

/**
 * Pages hold a dictionary column's values, and each index is found again from its value. That fails for a *twin*:
 * an entry that is null, or equal to an earlier one. The indexes of twins are kept apart.
 */
export class Dictionary {
  /** The type of the entries. */
  readonly field: Field;
  entries: Plain;
  readonly twins = new Set<number>();
  private slots = slotsFor(0);

  constructor(field: Field) {
    this.field = entryField(field);
    this.entries = emptyPlain(valueWidth(valueField(field)), 0);
  }

  get size(): number {
    return this.entries.valid.length;
  }

  apply({ delta, entries }: Omit<DictionaryChange, 'id'>): void {
    let known = delta ? this.size : 0;
    this.entries = concatPlains(this.entries.width, delta ? [this.entries, entries] : [entries]);
    if (known === 0 || 2 * this.size > this.slots.length) {
      this.slots = slotsFor(this.size);
      this.twins.clear();
      known = 0;
    }
    for (let index = known; index < this.size; index++) {
      const slot = slotOf(this.slots, this.entries, this.entries, index);
      if (this.entries.valid[index] && this.slots[slot] === 0) this.slots[slot] = index + 1;
      else this.twins.add(index);
    }
  }

  /** Adds the values that it lacks, and returns those. */
  extend(values: Plain): Plain {
    const missing = rowsWhere(this.indexesOf(values), (index, row) => index < 0 && values.valid[row] === 1);
    const entries = findDistinct(takePlain(values, missing)).entries;
    if (missing.length > 0) this.apply({ delta: true, entries });
    return entries;
  }

  /** Whether an entry is this value. */
  holdsAt(index: number, values: Plain, row: number): boolean {
    return index < this.size && sameCell(this.entries, index, values, row);
  }

  holdsJust(entries: Plain): boolean {
    return entries.valid.length === this.size && entries.valid.every((_, row) => this.holdsAt(row, entries, row));
  }

  /** The first entry that equals each value; -1 for a null, or where there is none. */
  indexesOf(values: Plain): Int32Array {
    const indexes = new Int32Array(values.valid.length);
    for (let row = 0; row < indexes.length; row++)
      indexes[row] = values.valid[row] ? this.slots[slotOf(this.slots, this.entries, values, row)] - 1 : -1;
    return indexes;
  }
}

/** The dictionaries of some fields, by id. One that another's entries use comes before it. */
export class Dictionaries extends Map<number, Dictionary> {
  constructor(fields: readonly Field[]) {
    super();
    for (const field of allFields(fields)) {
      if (!field.dictionary) continue;
      const shared = this.get(field.dictionary.id);
      checkArrow(!shared || shapeOf(shared.field) === shapeOf(field), 'fields of different types share a dictionary');
      if (!shared) this.set(field.dictionary.id, new Dictionary(field));
    }
  }

  withId(id: number): Dictionary {
    const dictionary = this.get(id);
    checkArrow(dictionary !== undefined, `no field uses dictionary ${id}`);
    return dictionary;
  }
}

function shapeOf(field: Field): string {
  return `${field.kind} ${valueWidth(field)} (${field.children.map(shapeOf)})`;
}
