// Nested values as JSON, to and from their leaves: Dremel's repetition and definition levels.
import { joinJson, jsonKey, jsonOfPlain, plainOfJson } from '../arrow/json-cells.js';
import type { Plain } from '../arrow/plain.js';
import { splitJson } from '../arrow/split-json.js';
import { FrcError } from '../errors.js';
import { checkParquet } from './malformed.js';
import type { Shape } from './shape.js';

/** Some whole rows of a leaf, with a value or a null for each pair of levels. */
export interface Stripe {
  values: Plain;
  definitions: Uint8Array;
  repetitions: Uint8Array;
}

interface Cursor extends Stripe {
  cells: string[];
  at: number;
}

/** Hands each child its share of what the parent has for each leaf. */
function forChildren<Item, Result>(
  shape: Shape,
  items: Item[],
  make: (child: Shape, items: Item[]) => Result,
): Result[] {
  const rest = [...items];
  return shape.children.map((child) => make(child, rest.splice(0, child.leaves.length)));
}

function reader(shape: Shape, cursors: Cursor[]): () => string {
  const { field, defined, repeated } = shape;
  const [first] = cursors;
  if (shape.children.length === 0) return () => first.cells[first.at++];
  const children = forChildren(shape, cursors, reader);
  const keys = field.children.map(({ name }) => jsonKey(name));
  return () => {
    const level = first.definitions[first.at];
    if (level < defined || (level === defined && field.kind !== 'struct')) {
      for (const cursor of cursors) cursor.at++;
      return level < defined ? 'null' : '[]';
    }
    if (field.kind === 'struct')
      return joinJson(
        '{',
        children.map((read, member) => keys[member] + read()),
        '}',
      );
    const items = [children[0]()];
    while (first.repetitions[first.at] === repeated) items.push(children[0]());
    return joinJson('[', items, ']');
  };
}

export function assemble(shape: Shape, stripes: readonly Stripe[], rows: number): Plain {
  if (shape.children.length === 0) return stripes[0].values;
  const cursors = stripes.map((stripe, leaf) => ({
    ...stripe,
    cells: jsonOfPlain(shape.leaves[leaf].field, stripe.values),
    at: 0,
  }));
  const cells = Array.from({ length: rows }, reader(shape, cursors));
  checkParquet(
    cursors.every(({ at, cells: own }) => at === own.length),
    "a nested column's levels disagree",
  );
  return plainOfJson(shape.field, cells);
}

function checkNullable({ field }: Shape): void {
  if (!field.nullable) throw new FrcError('unsupported', 'Parquet cannot hold a null where the type allows none');
}

interface Sink {
  cells: string[];
  definitions: number[];
  repetitions: number[];
}

function writer(shape: Shape, sinks: Sink[]): (json: string, repetition: number) => void {
  const { field, defined, repeated } = shape;
  const children = forChildren(shape, sinks, writer);
  const add = (cell: string, definition: number, repetition: number): void => {
    for (const { cells, definitions, repetitions } of sinks) {
      cells.push(cell);
      definitions.push(definition);
      repetitions.push(repetition);
    }
  };
  return (marked, repetition) => {
    const json = marked.trimStart();
    if (json === 'null') checkNullable(shape);
    if (json === 'null' || children.length === 0) return add(json, defined - Number(json === 'null'), repetition);
    const items = splitJson(json);
    if (items.length === 0) add('null', defined, repetition);
    items.forEach((item, place) => {
      if (field.kind === 'struct') children[place](item, repetition);
      else children[0](item, place === 0 ? repetition : repeated);
    });
  };
}

export function shred(shape: Shape, values: Plain): Stripe[] {
  const { valid } = values;
  if (shape.children.length === 0) {
    if (valid.includes(0)) checkNullable(shape);
    return [{ values, definitions: valid, repetitions: new Uint8Array(valid.length) }];
  }
  const sinks = shape.leaves.map((): Sink => ({ cells: [], definitions: [], repetitions: [] }));
  const write = writer(shape, sinks);
  for (const json of jsonOfPlain(shape.field, values)) write(json, 0);
  return sinks.map(({ cells, definitions, repetitions }, leaf) => ({
    values: plainOfJson(shape.leaves[leaf].field, cells),
    definitions: Uint8Array.from(definitions),
    repetitions: Uint8Array.from(repetitions),
  }));
}

export function bitWidth(greatest: number): number {
  return 32 - Math.clz32(greatest);
}
