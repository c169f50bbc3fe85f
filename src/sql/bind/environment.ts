import type { SelectStatement } from 'pgsql-ast-parser';
import type { Expression } from '../../query/expression.js';
import type { Syntax } from '../../query/sql/parse.js';
import type { Catalog } from '../catalog.js';
import type { Attributes } from '../plan/attributes.js';
import type { Block } from './block.js';
import type { Names } from './names.js';

/** A name that WITH gives. It is bound anew wherever it is used. */
export interface View {
  name: string;
  statement: SelectStatement;
  environment: Environment;
}

/** What a SELECT is bound in. */
export interface Environment {
  syntax: Syntax;
  catalog: Catalog;
  attributes: Attributes;
  /** The innermost first. */
  views: View[];
  outer: Names | undefined;
  parameter(name: string): Expression;
  bindSelect(statement: SelectStatement, environment: Environment): Promise<Block>;
  /** Runs a block of one output, and gives its values as constants. */
  valuesOf(block: Block): Promise<Expression[]>;
}
