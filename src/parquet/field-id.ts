// Iceberg and Delta know a column by a number, which Arrow carries as metadata.
import type { SchemaElement } from 'hyparquet';
import { type Field, type Metadata, metadataValue } from '../arrow/field.js';

const KEY = 'PARQUET:field_id';

export function fieldIdOf(field: Field): number | undefined {
  const text = metadataValue(field, KEY) ?? '';
  return /^\d+$/.test(text) && Number(text) < 2 ** 31 ? Number(text) : undefined;
}

export function fieldIdMetadata({ field_id: id = -1 }: Pick<SchemaElement, 'field_id'>): Metadata {
  return id < 0 ? [] : [[Buffer.from(KEY), Buffer.from(String(id))]];
}

/** Gives `field` the id that `stored` has, if it has one. */
export function withIdOf(stored: Field, field: Field): Field {
  const id = fieldIdOf(stored);
  if (id === undefined || id === fieldIdOf(field)) return field;
  const others = field.metadata.filter(([key]) => !Buffer.from(KEY).equals(key));
  return { ...field, metadata: [...others, ...fieldIdMetadata({ field_id: id })] };
}
