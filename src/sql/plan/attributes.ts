// The columns that a query reads or works out. Each has a number of its own, which plans and tags use.
import type { Field } from '../../arrow/field.js';
import type { Form } from '../../columns/form.js';
import {
  type Expression,
  type ExpressionOf,
  mapOperands,
  operandsOf,
  type Typed,
  type ValueType,
} from '../../query/expression.js';
import type { QueryColumn } from '../../query/source.js';
import type { ColumnType } from '../../types.js';

export type Reference = ExpressionOf<'column'>;

/** A column of one of the database's tables, by their places. */
export interface Origin {
  table: number;
  /** Or `ROW_PLACE`. */
  column: number;
  /** In the place of the column's value, this index gives the place of the row that it refers to. */
  joinIndex?: string;
}

/** Stands for a column that holds the place of each row. */
export const ROW_PLACE = -1;

const COLUMN_TYPES: Partial<Record<ValueType, ColumnType>> = { exact: 'decimal', double: 'float', null: 'text' };

/** It holds only plain data, so a plan can be sent to a thread. */
export class Attribute implements QueryColumn {
  readonly index: number;
  readonly name: string;
  type: ColumnType;
  scale: number;
  readonly long = false;
  /** A timestamp that came with a time zone. */
  zoned = false;
  field?: Field;
  origin?: Origin;
  readonly dayFirst = undefined;
  readonly decimalComma = undefined;

  constructor(index: number, name: string, { type, scale }: Typed) {
    this.index = index;
    this.name = name;
    this.type = type === 'exact' && scale === 0 ? 'integer' : (COLUMN_TYPES[type] ?? (type as ColumnType));
    this.scale = scale;
  }

  respelling(form: Form): Form {
    return form;
  }
}

export class Attributes {
  readonly all: Reference[] = [];

  create(name: string, { type, scale }: Typed, stored?: Partial<Attribute>): Reference {
    const column = Object.assign(new Attribute(this.all.length, name, { type, scale }), stored);
    this.all.push({ kind: 'column', type, scale, column });
    return this.all[column.index];
  }

  /** One that holds the expression's value. */
  holding(name: string, expression: Expression): Reference {
    return this.create(name, expression, { zoned: isZoned(expression) });
  }
}

export const isZoned = (expression: Expression): boolean =>
  expression.type === 'timestamp' &&
  someNode(expression, (node) => node.kind === 'column' && (node.column as Attribute).zoned);
export const idOf = ({ column }: Reference): number => column.index;
export const originOf = ({ column }: Reference): Origin | undefined => (column as Attribute).origin;

/** The join indexes that a scan reads these columns from. */
export function joinIndexesIn(columns: readonly { reference: Reference }[]): string[] {
  return columns.flatMap(({ reference }) => originOf(reference)?.joinIndex ?? []);
}

export function idsIn(expressions: readonly Expression[], found = new Set<number>()): Set<number> {
  for (const expression of expressions) {
    if (expression.kind === 'column') found.add(idOf(expression));
    else idsIn(operandsOf(expression), found);
  }
  return found;
}

export function someNode(expression: Expression, test: (node: Expression) => boolean): boolean {
  return test(expression) || operandsOf(expression).some((operand) => someNode(operand, test));
}

/** Puts what `replace` gives in the place of the outermost parts for which it gives anything. */
export function replaced(expression: Expression, replace: (part: Expression) => Expression | undefined): Expression {
  return replace(expression) ?? mapOperands(expression, (operand) => replaced(operand, replace));
}

const signatures = new WeakMap<Expression, string>();

/** The same for expressions that are built alike. */
export function signatureOf(expression: Expression): string {
  let signature = expression.kind === 'column' ? `#${idOf(expression)}` : signatures.get(expression);
  if (signature === undefined) {
    const own = JSON.stringify(
      mapOperands(expression, () => null as never),
      (_, value) => (typeof value === 'bigint' || typeof value === 'number' ? `${typeof value} ${value}` : value),
    );
    signature = `${own}(${operandsOf(expression).map(signatureOf)})`;
    signatures.set(expression, signature);
  }
  return signature;
}
