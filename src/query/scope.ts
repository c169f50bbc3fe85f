import { unknownColumn } from '../columns/column-lookup.js';
import { FrcError } from '../errors.js';
import { printable } from '../printable.js';
import { BY } from '../store/file-reader.js';
import { columnExpression, type Expression, NULL } from './expression.js';
import type { QueryCursor } from './source.js';

/** Gives what a name stands for, or throws. */
export type Scope = (name: string) => Expression;

/** Names match in any case, unless some match exactly. */
export function named<T extends { name: string }>(items: readonly T[], name: string): T[] {
  const exact = items.filter((item) => item.name === name);
  return exact.length > 0 ? exact : items.filter((item) => item.name.toLowerCase() === name.toLowerCase());
}

export function scopeOf({ columns, file }: QueryCursor): Scope {
  return (name) => {
    const matches = named(columns, name);
    const names = (matches.length > 0 ? matches : columns).map((column) => column.name);
    if (matches.length === 0) throw unknownColumn(name, names);
    if (matches.length > 1) {
      const choices = names.map((other) => `"${printable(other)}"`).join(' or ');
      throw new FrcError('usage', `"${printable(name)}" could be ${choices}; write it in the same case`);
    }
    // With no rows, nothing shows a column's type, so no comparison is wrong.
    return file.directories.totals[BY.row] === 0 ? NULL : columnExpression(matches[0]);
  };
}
