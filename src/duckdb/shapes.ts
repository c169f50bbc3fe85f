// DuckDB's type for each of Arrow's. Every value is kept exactly: what no type holds becomes its text.
import * as duckdb from '@duckdb/node-api';
import { DATE_UNIT, type Field, FLOAT_UNIT, isBinary, makeField, TIME_UNIT, valueField } from '../arrow/field.js';

export interface Shape {
  type: duckdb.DuckDBType;
  /** Read as this type, the values have the bytes that DuckDB's vector does, but for half floats and nested values. */
  field: Field;
  /** A struct's members, or the one item of a list or map. */
  children?: Shape[];
}

const TEXT: Shape = { type: duckdb.VARCHAR, field: makeField('utf8') };
const SIGNED = [duckdb.TINYINT, duckdb.SMALLINT, duckdb.INTEGER, duckdb.BIGINT];
const UNSIGNED = [duckdb.UTINYINT, duckdb.USMALLINT, duckdb.UINTEGER, duckdb.UBIGINT];
const TIMESTAMPS = [duckdb.TIMESTAMP_S, duckdb.TIMESTAMP_MS, duckdb.TIMESTAMP, duckdb.TIMESTAMP_NS];
/** The most digits of a decimal in 16, 32, 64 and 128 bits. */
const DECIMAL_DIGITS = [4, 9, 18, 38];

function decimalShape(field: Field): Shape {
  const scale = Math.max(field.scale, 0);
  const precision = Math.max(field.precision + scale - field.scale, scale);
  const size = DECIMAL_DIGITS.findIndex((most) => precision <= most);
  if (size < 0) return TEXT;
  return {
    type: duckdb.DECIMAL(precision, scale),
    field: makeField('decimal', { bits: 16 << size, precision, scale }),
  };
}

function temporalShape(field: Field): Shape {
  const isFine = field.unit === TIME_UNIT.nanosecond;
  const unit = isFine ? field.unit : TIME_UNIT.microsecond;
  if (field.kind === 'time')
    return { type: isFine ? duckdb.TIME_NS : duckdb.TIME, field: makeField('time', { bits: 64, unit }) };
  // DuckDB has no nanoseconds with a zone.
  if (field.zone === '' || isFine) return { type: TIMESTAMPS[field.unit], field };
  return { type: duckdb.TIMESTAMPTZ, field: { ...field, unit } };
}

function structShape(field: Field): Shape {
  const names = field.children.map(({ name }) => name);
  const distinct = new Set(names.map((name) => name.toLowerCase()));
  if (names.length === 0 || distinct.size < names.length || distinct.has('')) return TEXT;
  const children = field.children.map(shapeOf);
  const types = children.map(({ type }) => type);
  return { type: new duckdb.DuckDBStructType(names, types), field, children };
}

function mapShape(field: Field): Shape {
  const [entries] = field.children;
  const [key, value] = entries.children.map(shapeOf);
  const type = duckdb.STRUCT({ key: key.type, value: value.type });
  return {
    type: duckdb.MAP(key.type, value.type),
    field,
    children: [{ type, field: entries, children: [key, value] }],
  };
}

export function shapeOf(stored: Field): Shape {
  const field = valueField(stored);
  switch (field.kind) {
    case 'bool':
      return { type: duckdb.BOOLEAN, field };
    case 'int':
      return { type: (field.signed ? SIGNED : UNSIGNED)[Math.log2(field.bits / 8)], field };
    case 'duration':
      return { type: duckdb.BIGINT, field };
    case 'float':
      return { type: field.unit === FLOAT_UNIT.double ? duckdb.DOUBLE : duckdb.FLOAT, field };
    case 'decimal':
      return decimalShape(field);
    case 'date':
      return { type: duckdb.DATE, field: makeField('date', { unit: DATE_UNIT.day }) };
    case 'time':
    case 'timestamp':
      return temporalShape(field);
    case 'struct':
      return structShape(field);
    case 'map':
      return mapShape(field);
    case 'list':
    case 'largeList':
    case 'fixedSizeList':
    case 'listView':
    case 'largeListView': {
      const item = shapeOf(field.children[0]);
      return { type: duckdb.LIST(item.type), field, children: [item] };
    }
    default:
      return isBinary(field) ? { type: duckdb.BLOB, field: makeField('binary') } : TEXT;
  }
}
