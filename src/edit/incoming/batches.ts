import { FrcError } from '../../errors.js';
import { quotedName } from '../../pipeline/wording.js';
import type { Cursor } from '../../table/cursor.js';
import type { CellText } from '../spelling/plain-value.js';
import type { RowName } from '../spelling/row-speller.js';

/** Some new rows: lines in the table's dialect, or a list of values for each of its columns. */
export type Incoming = { name: RowName } & ({ lines: string[] } | { values: CellText[][] });

/** Keeps a batch's strings to some tens of megabytes. */
export const BATCH_CELLS = 400_000;

export function rowsOf(source: string, first: number): RowName {
  return (row) => `row ${first + row} of ${source}`;
}

/**
 * For each of the table's columns, its place among the names that came with new rows. Columns past the header, which
 * only long rows have, may be missing, and get -1.
 */
export function matchColumns({ columns, file }: Cursor, given: readonly string[], source: string): number[] {
  const own = columns.map(({ name }) => name);
  const places = new Map(given.map((name, place) => [name, place]));
  const known = new Set(own);
  const extra = given.find((name) => !known.has(name));
  const missing = own.slice(0, file.description.names.length).find((name) => !places.has(name));
  const faults = [
    ...(extra === undefined ? [] : [`has a column ${quotedName(extra)} that the table lacks`]),
    ...(missing === undefined ? [] : [`lacks the column ${quotedName(missing)}`]),
  ];
  const advice = given.some((name) => known.has(name)) ? '' : '; if that line is a row, give --no-header';
  if (faults.length > 0) throw new FrcError('unsupported', `the header of ${source} ${faults.join(', and ')}${advice}`);
  return own.map((name) => places.get(name) ?? -1);
}

/** The same for rows that came with no names. */
export function matchByPlace(own: readonly string[], count: number, source: string): number[] {
  if (count === own.length) return [...own.keys()];
  const fault = count < own.length ? `so none for column ${quotedName(own[count])}` : `and the table has ${own.length}`;
  throw new FrcError('unsupported', `row 0 of ${source} has ${count} column${count === 1 ? '' : 's'}, ${fault}`);
}
