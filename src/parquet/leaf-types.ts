// The Arrow type that holds the values of a Parquet leaf column.
import type { LogicalType, SchemaElement } from 'hyparquet';
import {
  DATE_UNIT,
  type Field,
  FLOAT_UNIT,
  INTERVAL_UNIT,
  type Metadata,
  makeField,
  TIME_UNIT,
  VARIABLE,
} from '../arrow/field.js';

export const TIME_UNITS = [undefined, 'MILLIS', 'MICROS', 'NANOS'] as const;
export const EXTENSION_KEY = 'ARROW:extension:name';
const PHYSICAL_WIDTHS = { BOOLEAN: 1, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8, BYTE_ARRAY: VARIABLE };
/** The digits that a decimal of each width holds. */
export const MAX_PRECISION: Record<number, number> = { 32: 9, 64: 18, 128: 38, 256: 76 };

export function physicalWidth({ type = 'BYTE_ARRAY', type_length = 0 }: SchemaElement): number {
  return type === 'FIXED_LEN_BYTE_ARRAY' ? type_length : PHYSICAL_WIDTHS[type];
}

/** Older files have only a converted type. */
function annotationOf({
  logical_type,
  converted_type = 'LIST',
  precision = 0,
  scale = 0,
}: SchemaElement): LogicalType | undefined {
  if (logical_type) return logical_type;
  const [name, detail] = converted_type.split('_');
  if (name === 'LIST') return undefined;
  if (name === 'INT' || name === 'UINT') return { type: 'INTEGER', bitWidth: Number(detail), isSigned: name === 'INT' };
  if (name === 'TIME' || name === 'TIMESTAMP') return { type: name, isAdjustedToUTC: true, unit: detail as 'MILLIS' };
  return name === 'DECIMAL'
    ? { type: name, precision, scale }
    : ({ type: name === 'UTF8' ? 'STRING' : name } as LogicalType);
}

function extension(name: string): Metadata {
  return [
    [Buffer.from(EXTENSION_KEY), Buffer.from(name)],
    [Buffer.from('ARROW:extension:metadata'), Buffer.alloc(0)],
  ];
}

function physicalField(element: SchemaElement): Field | undefined {
  const width = physicalWidth(element);
  switch (element.type) {
    case 'BOOLEAN':
      return makeField('bool');
    case 'INT32':
    case 'INT64':
      return makeField('int', { bits: 8 * width, signed: 1 });
    case 'INT96':
      return makeField('timestamp', { unit: TIME_UNIT.nanosecond });
    case 'FLOAT':
    case 'DOUBLE':
      return makeField('float', { unit: width / 4 });
    case 'BYTE_ARRAY':
      return makeField('binary');
    default:
      return width > 0 ? makeField('fixedSizeBinary', { size: width }) : undefined;
  }
}

/** Undefined if the annotation is unknown, or does not suit the physical type. */
export function leafField(element: SchemaElement): Field | undefined {
  const annotation = annotationOf(element);
  const physical = physicalField(element);
  if (annotation === undefined || physical === undefined) return physical;
  const where = (suits: boolean, field: Field): Field | undefined => (suits ? field : undefined);
  const { kind, bits, size } = physical;
  switch (annotation.type) {
    case 'NULL':
      return makeField('null');
    case 'STRING':
    case 'ENUM':
    case 'JSON':
      return where(
        kind === 'binary',
        makeField('utf8', { metadata: annotation.type === 'JSON' ? extension('arrow.json') : [] }),
      );
    case 'BSON':
    case 'GEOMETRY':
    case 'GEOGRAPHY':
      return physical;
    case 'UUID':
      return where(size === 16, { ...physical, metadata: extension('arrow.uuid') });
    case 'FLOAT16':
      return where(size === 2, makeField('float', { unit: FLOAT_UNIT.half }));
    case 'INTERVAL':
      return where(size === 12, makeField('interval', { unit: INTERVAL_UNIT.monthDayNano }));
    case 'DATE':
      return where(bits === 32, makeField('date', { unit: DATE_UNIT.day }));
    case 'INTEGER': {
      const field = makeField('int', { bits: annotation.bitWidth, signed: Number(annotation.isSigned) });
      return where([8, 16, 32, 64].includes(field.bits) && bits === Math.max(field.bits, 32), field);
    }
    case 'TIME':
      return where(
        bits === (annotation.unit === 'MILLIS' ? 32 : 64),
        makeField('time', { bits, unit: TIME_UNITS.indexOf(annotation.unit) }),
      );
    case 'TIMESTAMP':
      return where(
        bits === 64,
        makeField('timestamp', {
          unit: TIME_UNITS.indexOf(annotation.unit),
          zone: annotation.isAdjustedToUTC ? 'UTC' : '',
        }),
      );
    case 'DECIMAL': {
      const { precision, scale } = annotation;
      const field = makeField('decimal', { precision, scale, bits: precision <= MAX_PRECISION[128] ? 128 : 256 });
      return where(
        /^int|binary/i.test(kind) &&
          precision > 0 &&
          precision <= MAX_PRECISION[256] &&
          scale >= 0 &&
          scale <= precision,
        field,
      );
    }
    default:
      return undefined;
  }
}
