// Spells values for a column that came from Arrow or Parquet, whose declared type must hold them.
import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import type { Dictionaries, DictionaryChange } from '../../arrow/dictionary.js';
import {
  type ArrowArray,
  type Field,
  isBinary,
  isJson,
  isString,
  VARIABLE,
  valueField,
  valueWidth,
} from '../../arrow/field.js';
import { jsonOfPlain, plainOfJson } from '../../arrow/json-cells.js';
import { holdsStrings } from '../../arrow/number-forms.js';
import { formatScalar, writeScalar } from '../../arrow/scalar-text.js';
import { FrcError } from '../../errors.js';
import { ArrayBuilder, greatestIndex } from '../../export/arrow/build.js';
import { Flattener } from '../../ingest/arrow/flatten.js';
import { bytesOf, textOf } from '../../query/scalars.js';
import type { TableColumn } from '../../table/cursor.js';
import type { ColumnWriter } from './cell-writer.js';
import { type CellText, EXPECTED, Misfit, plainValue } from './plain-value.js';

const JSON_STRINGS_AND_SPACES = /"(?:[^"\\]|\\.)*"|\s+/gs;

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof FrcError || error instanceof SyntaxError || error instanceof RangeError) return undefined;
    throw error;
  }
}

function takesNulls({ nullable, kind }: Field): boolean {
  return nullable || kind === 'null';
}

function hasForbiddenNull({ field, nulls, children }: ArrowArray): boolean {
  // Under a null, and beside a union's chosen member, nulls only fill room.
  if (nulls > 0) return !takesNulls(field);
  return field.kind !== 'union' && children.some(hasForbiddenNull);
}

export class TypedWriter implements ColumnWriter {
  /** What the values have added to the column's dictionary. */
  readonly changes: DictionaryChange[] = [];
  private readonly column: TableColumn;
  private readonly declared: Field;
  private readonly field: Field;
  private readonly dictionaries: Dictionaries;

  constructor(column: TableColumn, field: Field, dictionaries: Dictionaries) {
    this.column = column;
    this.declared = field;
    this.field = valueField(field);
    this.dictionaries = dictionaries;
  }

  write(texts: readonly CellText[]): string[] {
    const quoted = holdsStrings(this.field);
    const cells = new Map<CellText, string>();
    return texts.map((text, row) => {
      const known = cells.get(text);
      if (known !== undefined) return known;
      const value = text === null || (text === '' && !quoted) ? null : this.canonical(text);
      const fault = value === undefined ? this.whyNot(text ?? '') : this.admit(value);
      if (fault) throw new Misfit(row, text, fault);
      const cell = quoted && typeof value === 'string' ? `"${value.replaceAll('"', '""')}"` : (value ?? '');
      cells.set(text, cell);
      return cell;
    });
  }

  private whyNot(text: string): string {
    const { field, column } = this;
    if (plainValue(text, column.type) === undefined) return EXPECTED[column.type];
    return `does not fit the column's Arrow type, ${field.bits ? `${field.bits}-bit ` : ''}${field.kind}`;
  }

  /** Returns what speaks against it, if anything. */
  private admit(value: CellText): string | undefined {
    const { declared, field } = this;
    if (value === null)
      return takesNulls(declared) && field.kind !== 'union' ? undefined : 'is not allowed in this column';
    if (declared.dictionary === undefined) return undefined;
    const { id, index } = declared.dictionary;
    const dictionary = this.dictionaries.withId(id);
    const entries = dictionary.extend(plainOfJson(field, [isJson(field) ? value : JSON.stringify(value)]));
    if (entries.valid.length === 0) return undefined;
    this.changes.push({ id, delta: true, entries });
    return dictionary.size - 1 > greatestIndex(index)
      ? `is one value too many for ${index.bits}-bit indexes`
      : undefined;
  }

  private canonical(text: string): string | undefined {
    const { field } = this;
    const width = valueWidth(field);
    if (isString(field)) return isUtf8(Buffer.from(text, 'latin1')) ? text : undefined;
    if (isBinary(field)) {
      const sized = width === VARIABLE ? text.length % 2 === 0 : text.length === 2 * width;
      return sized && /^[\da-f]*$/i.test(text) ? text.toLowerCase() : undefined;
    }
    if (field.kind === 'null') return undefined;
    return attempt(() => (isJson(field) ? this.nested(text) : this.scalar(text)));
  }

  private scalar(text: string): string | undefined {
    const { field, column } = this;
    const bytes = Buffer.alloc(valueWidth(field));
    const through = (given: string): string => {
      writeScalar(field, given, bytes, 0);
      return formatScalar(field, bytes, 0);
    };
    const plain = plainValue(text, column.type)?.text.replace('inf', 'Infinity');
    // Far years and the payloads of NaN have only the spelling that frc gives them.
    if (plain === undefined) return through(text) === text ? text : undefined;
    const stored = through(plain);
    if (field.kind === 'decimal')
      return stored.replace(/^[-0.]+|\./g, '').length + Math.min(field.scale, 0) <= field.precision
        ? stored
        : undefined;
    if (field.kind !== 'float') return stored;
    return Object.is(
      Number(stored),
      bytes.length === 4 && Number.isFinite(Number(stored)) ? Math.fround(Number(plain)) : Number(plain),
    )
      ? stored
      : undefined;
  }

  private nested(text: string): string | undefined {
    const field = { ...this.field, dictionary: undefined };
    const given: unknown = JSON.parse(textOf(text));
    const compact = textOf(text).replace(JSON_STRINGS_AND_SPACES, (token) =>
      token[0] === '"' ? JSON.stringify(JSON.parse(token)) : '',
    );
    const array = new ArrayBuilder(this.dictionaries).build(field, plainOfJson(field, [bytesOf(compact)]));
    const [stored] = jsonOfPlain(field, new Flattener(this.dictionaries).flatten(array, 0, 1).plain);
    const same = given !== null && isDeepStrictEqual(JSON.parse(textOf(stored)), given);
    return same && !hasForbiddenNull(array) ? stored : undefined;
  }
}
