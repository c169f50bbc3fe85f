// The Arrow types of a dataset's columns, where its parts came with types.
import { type Field, isString, type Metadata, valueField } from '../arrow/field.js';
import { decodeSchema } from '../arrow/schema-reader.js';
import { quotedName } from '../pipeline/wording.js';
import { printable } from '../printable.js';
import type { Description } from '../store/description.js';
import { mismatch } from './part-types.js';

/** Their values mean the same in any width, and as text. */
const WIDENED_KINDS = ['null', 'int', 'float', 'decimal', 'bool', 'date', 'time', 'timestamp'];

interface Seen {
  /** Undefined in delimited text. */
  field: Field | undefined;
  part: string;
  differs?: boolean;
}

function typeKey(field: Field | undefined): string {
  const type = field && { ...field, nullable: true };
  return JSON.stringify(type ?? null, (key, value) => (key === 'metadata' ? undefined : value));
}

function canWiden(fields: (Field | undefined)[]): boolean {
  const typed = fields.flatMap((field) => (field ? valueField(field) : []));
  const zoned = new Set(typed.filter(({ kind }) => kind === 'timestamp').map(({ zone }) => zone !== ''));
  return zoned.size < 2 && typed.every((field) => isString(field) || WIDENED_KINDS.includes(field.kind));
}

function inWords({ field, part }: Seen): string {
  const zone = field?.zone ? ` (${field.zone})` : '';
  return printable(`${field ? `Arrow's ${field.kind}${zone}` : 'delimited text'} in ${part}`);
}

export class PartFields {
  /** The schema's, if all parts have the same. */
  metadata: Metadata = [];
  /** The latest part's columns of Arrow's null type, which fit any other. */
  nullColumns = new Set<number>();
  private readonly seen: Seen[] = [];
  private latest: Uint8Array | undefined;

  /** Undefined where the type is to be found from the values. */
  fieldOf(column: number): Field | undefined {
    return this.seen[column]?.differs ? undefined : this.seen[column]?.field;
  }

  add(part: string, { typed, names }: Description): this {
    const bytes = typed?.schema ?? new Uint8Array();
    if (this.latest && Buffer.compare(bytes, this.latest) === 0) return this;
    const schema = typed && decodeSchema(bytes);
    const metadata = schema?.metadata ?? [];
    this.metadata = !this.latest || JSON.stringify(metadata) === JSON.stringify(this.metadata) ? metadata : [];
    this.latest = bytes;
    this.nullColumns = new Set(schema?.fields.flatMap(({ kind }, column) => (kind === 'null' ? column : [])));
    for (const [column, name] of names.entries()) {
      const field = schema?.fields[column];
      const next = { field: field && { ...field, name }, part };
      this.seen[column] = this.merge(this.seen[column] ?? next, next, name);
    }
    return this;
  }

  private merge(known: Seen, next: Seen, name: string): Seen {
    const [old, field] = [known.field, next.field];
    if (field?.kind === 'null') return { ...known, field: old && { ...old, nullable: true } };
    if (old?.kind === 'null') return { ...next, field: field && { ...field, nullable: true } };
    if (typeKey(old) === typeKey(field))
      return { ...known, field: old && { ...old, nullable: old.nullable || field?.nullable === true } };
    if (canWiden([old, field])) return { ...known, differs: true };
    const types = `${inWords(known)} and ${old?.kind === field?.kind ? 'a different type, ' : ''}${inWords(next)}`;
    throw mismatch(`the column ${quotedName(name)} is ${types}`);
  }
}
