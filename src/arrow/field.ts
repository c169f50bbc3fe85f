// Arrow's types, as Schema.fbs of the Arrow format defines them.

/** In the order of their ids, from 1. */
// biome-ignore format: a table
export const KINDS = [
  'null', 'int', 'float', 'binary', 'utf8', 'bool', 'decimal', 'date', 'time', 'timestamp', 'interval', 'list',
  'struct', 'union', 'fixedSizeBinary', 'fixedSizeList', 'map', 'duration', 'largeBinary', 'largeUtf8', 'largeList',
  'runEndEncoded', 'binaryView', 'utf8View', 'listView', 'largeListView',
] as const;
export type Kind = (typeof KINDS)[number];

export const TIME_UNIT = { second: 0, millisecond: 1, microsecond: 2, nanosecond: 3 };
export const DATE_UNIT = { day: 0, millisecond: 1 };
export const FLOAT_UNIT = { half: 0, single: 1, double: 2 };
export const INTERVAL_UNIT = { yearMonth: 0, dayTime: 1, monthDayNano: 2 };

/** A type's numeric parameters. Those that its kind lacks are 0. */
const NO_PARAMETERS = { bits: 0, signed: 0, unit: 0, precision: 0, scale: 0, size: 0, dense: 0, keysSorted: 0 };
type Parameters = typeof NO_PARAMETERS;

/** The first slots of each type's table: the parameter, its bytes, and its default. */
// biome-ignore format: a table
export const PARAMETER_SLOTS: Partial<Record<Kind, [keyof Parameters, 1 | 2 | 4, number][]>> = {
  int: [['bits', 4, 0], ['signed', 1, 0]],
  float: [['unit', 2, 0]],
  decimal: [['precision', 4, 0], ['scale', 4, 0], ['bits', 4, 128]],
  date: [['unit', 2, 1]],
  time: [['unit', 2, 1], ['bits', 4, 32]],
  timestamp: [['unit', 2, 0]],
  interval: [['unit', 2, 0]],
  union: [['dense', 2, 0]],
  fixedSizeBinary: [['size', 4, 0]],
  fixedSizeList: [['size', 4, 0]],
  map: [['keysSorted', 1, 0]],
  duration: [['unit', 2, 1]],
};

/** Bytes, since writers put more than UTF-8 there. */
export type Metadata = [key: Uint8Array, value: Uint8Array][];

export interface Field extends Parameters {
  name: string;
  nullable: boolean;
  kind: Kind;
  zone: string;
  typeIds: number[];
  children: Field[];
  /** Where this is set, the rest describes the dictionary's entries. */
  dictionary: { id: number; index: Field; ordered: boolean } | undefined;
  metadata: Metadata;
}

export interface Schema {
  fields: Field[];
  metadata: Metadata;
}

/** One column of a record batch. `buffers` are those after the validity bitmap, which is empty if none is null. */
export interface ArrowArray {
  field: Field;
  length: number;
  nulls: number;
  validity: Uint8Array;
  buffers: Uint8Array[];
  children: ArrowArray[];
}

export function makeField(kind: Kind, rest: Partial<Field> = {}): Field {
  const empty = { zone: '', typeIds: [], children: [], dictionary: undefined, metadata: [] };
  return { name: '', nullable: true, kind, ...NO_PARAMETERS, ...empty, ...rest };
}

export function metadataValue({ metadata }: Field, key: string): string | undefined {
  const value = metadata.find(([own]) => Buffer.from(key).equals(own))?.[1];
  return value && Buffer.from(value).toString();
}

export function entryField(field: Field): Field {
  return { ...field, dictionary: undefined };
}

/** The field whose values a column shows: run-end encoding of plain values is only a way to store them. */
export function valueField(field: Field): Field {
  const values = field.children[1];
  return field.kind === 'runEndEncoded' && !values.dictionary && !isNested(values) ? values : field;
}

/** Every field, children before their parent. */
export function allFields(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => [...allFields(field.children), field]);
}

/** The fields that hold values themselves, in the order of Parquet's columns. */
export function leafFields(fields: readonly Field[]): Field[] {
  return allFields(fields).filter((field) => !isNested(field));
}

export function isNested({ kind, children }: Field): boolean {
  return children.length > 0 || kind === 'struct' || kind === 'union';
}

export function isString({ kind }: Field): boolean {
  return kind === 'utf8' || kind === 'largeUtf8' || kind === 'utf8View';
}

export function isBinary({ kind }: Field): boolean {
  return kind === 'binary' || kind === 'largeBinary' || kind === 'binaryView' || kind === 'fixedSizeBinary';
}

/** Strings and binary of any length. */
export function isByteArray(field: Field): boolean {
  return isString(field) || (isBinary(field) && field.kind !== 'fixedSizeBinary');
}

/** Polars has these, beyond Arrow's own integers. */
export function isInt128({ kind, bits }: Field): boolean {
  return kind === 'int' && bits === 128;
}

export function isView({ kind }: Field): boolean {
  return kind === 'utf8View' || kind === 'binaryView';
}

export function isListView({ kind }: Field): boolean {
  return kind === 'listView' || kind === 'largeListView';
}

/** Whether a cell's text is JSON. */
export function isJson(field: Field): boolean {
  return isNested(field) || (field.kind === 'interval' && field.unit !== INTERVAL_UNIT.yearMonth);
}

export function hasValidity({ kind, dictionary }: Field): boolean {
  return dictionary !== undefined || !(kind === 'null' || kind === 'union' || kind === 'runEndEncoded');
}

export function offsetWidth({ kind }: Field): 4 | 8 {
  return kind.startsWith('large') ? 8 : 4;
}

export const VARIABLE = -1;

/** The bytes of one value, with a whole byte for a boolean. */
export function valueWidth({ kind, bits, unit, size }: Field): number {
  switch (kind) {
    case 'null':
      return 0;
    case 'bool':
      return 1;
    case 'int':
    case 'decimal':
    case 'time':
      return bits / 8;
    case 'float':
      return 2 << unit;
    case 'date':
    case 'interval':
      return 4 << unit;
    case 'timestamp':
    case 'duration':
      return 8;
    case 'fixedSizeBinary':
      return size;
    default:
      return VARIABLE;
  }
}

export function isSigned({ kind, signed }: Field): boolean {
  return kind !== 'int' || signed !== 0;
}

/** The digits after the point of a decimal, or of a time's seconds. */
export function scaleOf({ kind, scale, unit }: Field): number {
  return kind === 'time' || kind === 'timestamp' ? 3 * unit : scale;
}
