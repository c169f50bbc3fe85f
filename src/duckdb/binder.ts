// Finds the table that a path stands for, and the types of its columns.
import { makeField } from '../arrow/field.js';
import { FrcError } from '../errors.js';
import { Survey } from '../export/arrow/text-types.js';
import { printable } from '../printable.js';
import { inFile } from '../store/failure.js';
import { surveyZones } from '../table/extract-typed.js';
import { PartSet } from '../table/part-set.js';
import { plainViews } from '../table/plain-rows.js';
import { type Shape, shapeOf } from './shapes.js';

export interface BoundTable {
  set: PartSet;
  shapes: Shape[];
}

const MAX_REMEMBERED = 64;

/** The types that Arrow output would have. Where they depend on the values, those are read. */
function findShapes(set: PartSet): Shape[] {
  const surveys = set.columns.map((column) => new Survey(column));
  const untyped = set.columns.filter(({ field }) => field === undefined);
  const timed = untyped.filter(({ type }) => type === 'timestamp').map(({ index }) => index);
  const unsure = untyped.filter(({ index }) => surveys[index].needsValues).map(({ index }) => index);
  for (const [number, part] of timed.length + unsure.length > 0 ? set.parts.entries() : []) {
    const cursor = set.cursor(number);
    try {
      const range = { start: 0, end: part.rows };
      const columnsAt = (indexes: number[]) => indexes.map((index) => cursor.columns[index]);
      surveyZones(
        cursor,
        range,
        columnsAt(timed),
        timed.map((index) => surveys[index]),
      );
      const asText = { columns: columnsAt(unsure), fields: unsure.map(() => makeField('utf8')) };
      for (const { columns } of unsure.length > 0 ? plainViews(cursor, range, asText) : [])
        for (const [place, values] of columns.entries()) surveys[unsure[place]].add(values);
    } catch (error) {
      throw inFile(error, part.name);
    } finally {
      cursor.close();
    }
  }
  return set.columns.map(({ field, index }) => shapeOf(field ?? surveys[index].field()));
}

/** DuckDB's names have no case, so a name that repeats but for its case gets a number. */
export function distinctNames({ columns }: PartSet): string[] {
  const [reserved, taken] = [new Set(columns.map(({ name }) => name.toLowerCase())), new Set<string>()];
  return columns.map(({ name }) => {
    const isFree = (other: string) =>
      !taken.has(other.toLowerCase()) && (other === name || !reserved.has(other.toLowerCase()));
    let chosen = name;
    for (let number = 1; !isFree(chosen); number++) chosen = `${name}_${number}`;
    taken.add(chosen.toLowerCase());
    return chosen;
  });
}

export class TableBinder {
  /** DuckDB binds at each mention of a table, and the values need be read only once. */
  private readonly known = new Map<string, { seals: string; shapes: Shape[] }>();

  bind(path: unknown): BoundTable {
    if (typeof path !== 'string') throw new FrcError('usage', 'read_frpage needs a path, not NULL');
    const set = PartSet.openSync(path);
    if (set.columns.length === 0) throw new FrcError('unsupported', `${printable(set.name)}: the table has no columns`);
    const seals = set.parts.map(({ seal }) => seal).join('');
    const known = this.known.get(path);
    const shapes = known?.seals === seals ? known.shapes : findShapes(set);
    if (this.known.size >= MAX_REMEMBERED) this.known.clear();
    this.known.set(path, { seals, shapes });
    return { set, shapes };
  }
}
