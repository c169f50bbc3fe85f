// The Arrow schema that writers leave in a Parquet file's metadata, as a stream's first message in base 64.
import type { KeyValue } from 'hyparquet';
import { bytesOf } from '../arrow/buffers.js';
import { type Field, isByteArray, isInt128, isString, type Schema } from '../arrow/field.js';
import { CONTINUATION } from '../arrow/ipc.js';
import { encodeSchema } from '../arrow/metadata-writer.js';
import { decodeSchema } from '../arrow/schema-reader.js';
import { FrcError } from '../errors.js';
import { withIdOf } from './field-id.js';
import { MAX_PRECISION } from './leaf-types.js';

export const ARROW_SCHEMA_KEY = 'ARROW:schema';

export function arrowSchemaEntry(schema: Schema): KeyValue {
  const message = encodeSchema(schema);
  const padding = new Uint8Array(-message.length & 7);
  const prefix = bytesOf(Int32Array.of(CONTINUATION, message.length + padding.length));
  return { key: ARROW_SCHEMA_KEY, value: Buffer.concat([prefix, message, padding]).toString('base64') };
}

/** The file's values do not depend on it, so one that cannot be read is passed over. */
export function findArrowSchema(metadata: readonly KeyValue[], columns: number): Schema | undefined {
  const bytes = Buffer.from(metadata.find(({ key }) => key === ARROW_SCHEMA_KEY)?.value ?? '', 'base64');
  if (bytes.length < 8) return undefined;
  try {
    const schema = decodeSchema(bytes.subarray(bytes.readInt32LE() === CONTINUATION ? 8 : 4));
    return schema.fields.length === columns ? schema : undefined;
  } catch (error) {
    if (error instanceof FrcError) return undefined;
    throw error;
  }
}

/** Whether the stored type is how Parquet holds the other. */
function isAlike(stored: Field, hint: Field): boolean {
  if (isByteArray(stored)) return isByteArray(hint) && isString(hint) === isString(stored);
  if (stored.kind === 'list') return /list/i.test(hint.kind);
  if (hint.kind === 'duration') return stored.kind === 'int' && stored.bits === 64 && stored.signed === 1;
  if (isInt128(hint)) return stored.kind === 'fixedSizeBinary' && stored.size === 16;
  if (stored.kind === 'decimal' && hint.kind === 'decimal')
    return stored.scale === hint.scale && stored.precision <= MAX_PRECISION[hint.bits];
  const same = ['kind', 'bits', 'signed', 'unit', 'size'] as const;
  return same.every((key) => stored[key] === hint[key]) && stored.children.length === hint.children.length;
}

/**
 * Takes from `hint` what Parquet has no type for: time zones, durations, views, extensions and more. As in pyarrow,
 * only strings and binary become dictionaries again, since writers keep the entries of no others.
 */
export function refine(stored: Field, hint: Field | undefined): Field {
  if (hint === undefined) return stored;
  if (!isAlike(stored, hint)) return stored.zone && hint.zone ? { ...stored, zone: hint.zone } : stored;
  const children = stored.children.map((child, place) => refine(child, hint.children[place]));
  const dictionary = isByteArray(stored) ? hint.dictionary : undefined;
  return withIdOf(stored, { ...hint, name: stored.name, nullable: stored.nullable, dictionary, children });
}
