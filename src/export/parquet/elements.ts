// The Parquet schema for Arrow fields.
import type { SchemaElement } from 'hyparquet';
import { type Field, FLOAT_UNIT, isBinary, isInt128, isString, metadataValue, TIME_UNIT } from '../../arrow/field.js';
import { refuseColumn } from '../../arrow/malformed.js';
import { fieldIdOf } from '../../parquet/field-id.js';
import { EXTENSION_KEY, TIME_UNITS } from '../../parquet/leaf-types.js';

type LeafType = Omit<SchemaElement, 'name'>;

function isExtension(field: Field, name: string): boolean {
  return metadataValue(field, EXTENSION_KEY) === name;
}

function decimalType({ precision, scale }: Field): LeafType | undefined {
  if (scale < 0 || scale > precision) return undefined;
  const annotation = {
    converted_type: 'DECIMAL',
    precision,
    scale,
    logical_type: { type: 'DECIMAL', precision, scale },
  } as const;
  if (precision <= 18) return { type: precision <= 9 ? 'INT32' : 'INT64', ...annotation };
  return { type: 'FIXED_LEN_BYTE_ARRAY', type_length: Math.ceil((precision * Math.log2(10) + 1) / 8), ...annotation };
}

function leafType(field: Field): LeafType | undefined {
  const { kind, bits, signed, unit, size } = field;
  const timeUnit = TIME_UNITS[Math.max(unit, TIME_UNIT.millisecond)] ?? 'MILLIS';
  switch (kind) {
    case 'null':
      return { type: 'INT32', logical_type: { type: 'NULL' } };
    case 'bool':
      return { type: 'BOOLEAN' };
    case 'int':
      if (isInt128(field)) return { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 };
      return {
        type: bits === 64 ? 'INT64' : 'INT32',
        logical_type: { type: 'INTEGER', bitWidth: bits, isSigned: signed !== 0 },
      };
    case 'duration':
      return { type: 'INT64' };
    case 'float':
      if (unit !== FLOAT_UNIT.half) return { type: unit === FLOAT_UNIT.single ? 'FLOAT' : 'DOUBLE' };
      return { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 2, logical_type: { type: 'FLOAT16' } };
    case 'decimal':
      return decimalType(field);
    case 'date':
      return { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } };
    case 'time':
      return {
        type: bits === 64 ? 'INT64' : 'INT32',
        logical_type: { type: 'TIME', isAdjustedToUTC: false, unit: timeUnit },
      };
    case 'timestamp':
      return { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: field.zone !== '', unit: timeUnit } };
    case 'fixedSizeBinary':
      return {
        type: 'FIXED_LEN_BYTE_ARRAY',
        type_length: size,
        logical_type: isExtension(field, 'arrow.uuid') ? { type: 'UUID' } : undefined,
      };
    default:
      if (!isString(field)) return isBinary(field) ? { type: 'BYTE_ARRAY' } : undefined;
      if (isExtension(field, 'arrow.json'))
        return { type: 'BYTE_ARRAY', converted_type: 'JSON', logical_type: { type: 'JSON' } };
      return { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };
  }
}

/** Parquet has no type for runs, so it takes their values. */
export function withoutRuns(field: Field): Field {
  const values = field.children[1];
  if (field.kind === 'runEndEncoded' && !values.dictionary) return withoutRuns({ ...values, name: field.name });
  return { ...field, children: field.children.map(withoutRuns) };
}

export function elementsOf(field: Field, name = field.name, column = name): SchemaElement[] {
  const { kind, children } = field;
  const repetition_type = field.nullable || kind === 'null' ? 'OPTIONAL' : 'REQUIRED';
  const own = { name, repetition_type, field_id: fieldIdOf(field) } as const;
  const repeated = (type: 'LIST' | 'MAP', group: string, members: SchemaElement[][]): SchemaElement[] => [
    { ...own, num_children: 1, converted_type: type, logical_type: { type } },
    { name: group, repetition_type: 'REPEATED', num_children: members.length },
    ...members.flat(),
  ];
  if (kind === 'struct' && children.length > 0)
    return [
      { ...own, num_children: children.length },
      ...children.flatMap((child) => elementsOf(child, child.name, column)),
    ];
  if (kind === 'map')
    return repeated(
      'MAP',
      'key_value',
      children[0].children.map((child, place) => elementsOf(child, place === 0 ? 'key' : 'value', column)),
    );
  if (/list/i.test(kind)) return repeated('LIST', 'list', [elementsOf(children[0], 'element', column)]);
  const type = leafType(field);
  if (type === undefined)
    refuseColumn(column, `holds ${kind} values that Parquet has no type for; leave it out, or write Arrow`);
  return [{ ...own, ...type }];
}
