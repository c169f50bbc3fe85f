import { FrcError } from '../errors.js';
import { type Field, KINDS, type Kind, type Metadata, makeField, PARAMETER_SLOTS, type Schema } from './field.js';
import { FlatTable } from './flat-table.js';
import { checkArrow, refuseColumn } from './malformed.js';

export const MAX_DEPTH = 64;
/** Tables may share children, so a small schema could otherwise unfold without end. */
const MAX_FIELDS = 1 << 18;
const MAX_SCALE = 1000;

function readMetadata(owner: FlatTable, slot: number): Metadata {
  return owner.tables(slot).map((pair) => [pair.blob(0), pair.blob(1)]);
}

function readType(kind: Kind, type: FlatTable | undefined): Field {
  const field = makeField(kind);
  PARAMETER_SLOTS[kind]?.forEach(([name, size, missing], slot) => {
    field[name] = type?.int(slot, size, missing) ?? missing;
  });
  if (type && kind === 'timestamp') field.zone = type.blob(1).toString();
  if (type && kind === 'union') field.typeIds = type.items(1, 4).map((place) => type.read(place, 4));
  return field;
}

/** Whether it can be a dictionary's index, or a run's end. */
function isCounter({ kind, bits, dictionary }: Field): boolean {
  return kind === 'int' && [8, 16, 32, 64].includes(bits) && !dictionary;
}

function isWellFormed({ kind, bits, unit, scale, size, children, typeIds }: Field): boolean {
  if (kind === 'struct') return true;
  if (kind === 'union')
    return [typeIds.length, new Set(typeIds.filter((id) => id >= 0 && id < 128)).size].every(
      (count) => count === children.length,
    );
  if (kind === 'runEndEncoded') return children.length === 2 && isCounter(children[0]);
  if (unit < 0 || size < 0 || children.length !== (/list|map/i.test(kind) ? 1 : 0)) return false;
  if (kind === 'int') return [8, 16, 32, 64, 128].includes(bits);
  if (kind === 'decimal') return [32, 64, 128, 256].includes(bits) && Math.abs(scale) <= MAX_SCALE;
  if (kind === 'time' && bits !== (unit < 2 ? 32 : 64)) return false;
  return unit <= (kind === 'date' ? 1 : kind === 'float' || kind === 'interval' ? 2 : 3);
}

export function readSchema(schema: FlatTable): Schema {
  if (schema.int(0, 2) !== 0) throw new FrcError('unsupported', 'frc does not read big-endian Arrow data');
  let count = 0;
  const readField = (table: FlatTable, depth: number, column?: string): Field => {
    const name = table.blob(0).toString();
    const refuse = (what: string): never => refuseColumn(column ?? name, what);
    checkArrow(++count <= MAX_FIELDS, `the schema has more than ${MAX_FIELDS} fields`);
    if (depth > MAX_DEPTH) refuse(`is nested more than ${MAX_DEPTH} deep`);
    const id = table.int(2, 1);
    const field = readType(KINDS[id - 1] ?? refuse(`has Arrow type ${id}, which frc does not know`), table.table(3));
    field.name = name;
    field.nullable = table.int(1, 1) !== 0;
    field.children = table.tables(5).map((child) => readField(child, depth + 1, column ?? name));
    field.metadata = readMetadata(table, 6);
    if (field.kind === 'union' && field.typeIds.length === 0) field.typeIds = [...field.children.keys()];
    const encoding = table.table(4);
    if (encoding) {
      const type = encoding.table(1);
      const index = type ? readType('int', type) : makeField('int', { bits: 32, signed: 1 });
      field.dictionary = { id: encoding.int(0, 8), index, ordered: encoding.int(2, 1) !== 0 };
    }
    if (!isWellFormed(field) || (field.dictionary && !isCounter(field.dictionary.index)))
      refuse(`has the type ${field.kind} with parameters that frc cannot store`);
    return field;
  };
  return { fields: schema.tables(1).map((field) => readField(field, 0)), metadata: readMetadata(schema, 2) };
}

/** Reads the FlatBuffer of a schema message. */
export function decodeSchema(message: Uint8Array): Schema {
  const schema = new FlatTable(message).table(2);
  checkArrow(schema !== undefined, 'the schema is missing');
  return readSchema(schema);
}
