// A Parquet schema as trees of Arrow fields, with the levels that tell nulls and list items apart.
import type { SchemaElement } from 'hyparquet';
import { type Field, isInt128, leafFields, makeField } from '../arrow/field.js';
import { refuseColumn } from '../arrow/malformed.js';
import { MAX_DEPTH } from '../arrow/schema-reader.js';
import { fieldIdMetadata } from './field-id.js';
import { leafField } from './leaf-types.js';
import { checkParquet } from './malformed.js';

interface Levels {
  /** The definition level from which a value is not null. A list has items from the next on. */
  defined: number;
  /** The repetition level of a list's later items, or of the innermost list around any other value. */
  repeated: number;
}

export interface Leaf extends Levels {
  field: Field;
  element: SchemaElement;
  path: string[];
}

export interface Shape extends Levels {
  field: Field;
  children: Shape[];
  leaves: Leaf[];
}

/** A top-level column, with its part of the schema. */
export interface ParquetColumn extends Shape {
  elements: SchemaElement[];
}

interface Node {
  element: SchemaElement;
  path: string[];
  children: Node[];
}

function isRepeated({ element }: Node): boolean {
  return element.repetition_type === 'REPEATED';
}

function parent(field: Field, levels: Levels, children: Shape[]): Shape {
  const leaves = children.flatMap((child) => child.leaves);
  return { field: { ...field, children: children.map((child) => child.field) }, ...levels, children, leaves };
}

/** Older writers leave out the group between a list and its items. */
function wrapsItem({ element, children }: Node, list: string): boolean {
  return (
    children.length === 1 && !isRepeated(children[0]) && element.name !== 'array' && element.name !== `${list}_tuple`
  );
}

/** `isItem` says that the caller has made the list that a repeated node stands for. */
function shapeOf(node: Node, outer: Levels, isItem = false): Shape {
  const { element, path, children } = node;
  const own = {
    name: element.name,
    nullable: element.repetition_type === 'OPTIONAL',
    metadata: fieldIdMetadata(element),
  };
  const levels = { defined: outer.defined + Number(own.nullable), repeated: outer.repeated };
  const inner = { defined: levels.defined + 1, repeated: levels.repeated + 1 };
  const list = (kind: 'list' | 'map', item: Shape) =>
    parent(makeField(kind, own), { ...inner, defined: levels.defined }, [item]);
  if (isRepeated(node) && !isItem)
    return list('list', shapeOf({ ...node, element: { ...element, field_id: undefined } }, inner, true));
  const annotation = element.logical_type ? element.logical_type.type : element.converted_type;
  if (children.length === 0) {
    const type = leafField(element);
    if (type === undefined)
      refuseColumn(
        path[0],
        `has a Parquet type that frc cannot store: ${annotation ?? 'an unknown kind'} in ${element.type ?? 'an empty group'}`,
      );
    const field = { ...type, ...own, metadata: [...type.metadata, ...own.metadata] };
    return { field, ...levels, children: [], leaves: [{ field, ...levels, element, path }] };
  }
  const [first] = children;
  if (children.length > 1 || !isRepeated(first) || !/^(LIST|MAP)/.test(annotation ?? ''))
    return parent(
      makeField('struct', own),
      levels,
      children.map((child) => shapeOf(child, levels)),
    );
  if (wrapsItem(first, element.name)) return list('list', shapeOf(first.children[0], inner));
  const item = shapeOf(first, inner, true);
  const isMap = annotation !== 'LIST' && item.children.length === 2 && !item.children[0].field.nullable;
  return list(isMap ? 'map' : 'list', item);
}

/** `schema` starts with its root. */
export function columnsOf(schema: readonly SchemaElement[]): ParquetColumn[] {
  let next = 1;
  const readNode = (above: string[]): Node => {
    const element = schema[next++];
    checkParquet(typeof element?.name === 'string', 'its schema ends early');
    const node: Node = { element, path: [...above, element.name], children: [] };
    if (above.length >= MAX_DEPTH) refuseColumn(above[0], `is nested more than ${MAX_DEPTH} deep`);
    while (node.children.length < (element.num_children ?? 0)) node.children.push(readNode(node.path));
    return node;
  };
  const columns: ParquetColumn[] = [];
  while (columns.length < (schema[0]?.num_children ?? 0)) {
    const start = next;
    columns.push({ ...shapeOf(readNode([]), { defined: 0, repeated: 0 }), elements: schema.slice(start, next) });
  }
  checkParquet(next === schema.length, 'its schema has columns outside its root');
  return columns;
}

/** Makes the leaves hold their values as those of `fields` do, where Parquet's type leaves that open. */
export function adoptWidths(columns: readonly ParquetColumn[], fields: readonly Field[]): void {
  const wanted = leafFields(fields);
  for (const [place, { element, field }] of columns.flatMap(({ leaves }) => leaves).entries()) {
    const { kind, bits, signed, size, unit } = wanted[place];
    if (element.type === 'INT96') field.unit = unit;
    if (kind === 'decimal' || isInt128(wanted[place])) Object.assign(field, { kind, bits, signed, size });
  }
}
