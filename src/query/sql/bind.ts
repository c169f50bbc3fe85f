// Turns a syntax tree into a typed expression, and refuses by name what it does not know.
import type { Expr, ExprBinary, ExprCall, ExprUnary, PGNode } from 'pgsql-ast-parser';
import { FrcError } from '../../errors.js';
import type { BoundValues } from '../../types.js';
import { arithmetic, signed } from '../coerce.js';
import { among, asCondition, between, compare, is, junction, like, not } from '../conditions.js';
import type { Comparison, Operator } from '../expression.js';
import { BOOLEAN, constant, DOUBLE, type Expression, NULL, operandsOf, TEXT, TRUTH_BY_ORDER } from '../expression.js';
import { bytesOf, parseExact } from '../scalars.js';
import type { Scope } from '../scope.js';
import { bindCall, bindCase, bindCast, bindShift, concatenation, isInterval, unsupported } from './forms.js';
import { parametersOf } from './parameters.js';
import { Syntax } from './parse.js';
import type { Token } from './tokens.js';

/** What names stand for. The optional parts are those that only a query has. */
export interface Context {
  column(name: string, table?: string): Expression;
  /** Overflow and division by zero are errors. */
  strict?: boolean;
  /** Undefined unless the function is an aggregate. */
  aggregate?(node: ExprCall): Expression | undefined;
  subquery?(node: Expr, use: 'value' | 'list' | 'exists'): Expression[];
  parameter?(name: string): Expression;
}

const MAX_DEPTH = 250;
/** Some forms repeat an operand, which nesting would multiply without end. */
const MAX_SIZE = 100_000;
const IS_VALUES: Record<string, boolean | null> = { NULL: null, TRUE: true, FALSE: false };

const sizes = new WeakMap<Expression, number>();
/** The errors that already name their place. */
const located = new WeakSet<FrcError>();

function sizeOf(expression: Expression): number {
  const size = sizes.get(expression) ?? operandsOf(expression).reduce((sum, operand) => sum + sizeOf(operand), 1);
  sizes.set(expression, size);
  return size;
}

/** Makes an error of `work` point at the node, unless it points at a part of it. */
export function locating<T>(syntax: Syntax, node: PGNode, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof FrcError) || located.has(error)) throw error;
    const placed = syntax.errorIn(node, error.message, error.kind);
    located.add(placed);
    throw placed;
  }
}

export function isSubquery({ type }: Expr): boolean {
  return /^(?:select|union|with|values)/.test(type);
}

function nameOfFeature(node: Expr): string {
  if (node.type === 'list') return 'a list outside IN';
  if (node.type === 'arrayIndex') return 'a subscript';
  return isSubquery(node) ? 'a subquery' : node.type.toUpperCase();
}

function isTest(node: Expr): boolean {
  return 'op' in node && /^(?:[!<>]?=|[<>]|IS .*|(?:NOT )?(?:IN|I?LIKE|BETWEEN))$/.test(node.op);
}

function constantOf({ kind, text: written }: Token): Expression {
  if (kind === 'string') return constant(TEXT, bytesOf(written));
  const text = written.replaceAll('_', '');
  const exact = /e/i.test(text) ? undefined : parseExact(text);
  return exact ? constant({ type: 'exact', scale: exact.scale }, exact.digits) : constant(DOUBLE, Number(text));
}

export class Binder {
  readonly syntax: Syntax;
  readonly context: Context;
  private depth = 0;

  constructor(syntax: Syntax, context: Context) {
    this.syntax = syntax;
    this.context = context;
  }

  expression(node: Expr): Expression {
    return this.at(node, () => this.bind(node));
  }

  condition(node: Expr): Expression {
    return this.at(node, () => asCondition(this.bind(node)));
  }

  private at(node: Expr, build: () => Expression): Expression {
    try {
      return locating(this.syntax, node, () => {
        if (++this.depth > MAX_DEPTH) throw new FrcError('limit', `operators nest more than ${MAX_DEPTH} deep`);
        const built = build();
        if (sizeOf(built) > MAX_SIZE) throw new FrcError('limit', `this expands to more than ${MAX_SIZE} operations`);
        return built;
      });
    } finally {
      this.depth--;
    }
  }

  /** Dialects disagree on what `a = b IS NULL` means, and the parser disagrees with DuckDB. */
  private value(node: Expr): Expression {
    return this.at(node, () => {
      if (isTest(node) && !this.syntax.isParenthesized(node))
        throw new FrcError('usage', 'a comparison inside another needs parentheses; join comparisons with AND or OR');
      return this.bind(node);
    });
  }

  private bind(node: Expr): Expression {
    const token = this.syntax.tokenOf(node);
    const { text } = token;
    switch (node.type) {
      case 'null':
        return NULL;
      case 'boolean':
        return constant(BOOLEAN, BigInt(node.value));
      case 'integer':
      case 'string':
        return constantOf(token);
      case 'keyword':
        if (text.toLowerCase() !== 'user') throw unsupported(text.toUpperCase());
        return this.context.column(text);
      case 'ref':
        if (node.name === '*') throw unsupported('* in this place');
        if (node.table?.schema) throw unsupported('a name with two dots');
        if (node.table) return this.context.column(this.syntax.lastTokenOf(node).text, text);
        return this.column(token);
      case 'cast':
        return bindCast(this, node);
      case 'case':
        return bindCase(this, node);
      case 'call':
      case 'extract':
      case 'substring':
        return bindCall(this, node);
      case 'parameter':
        if (this.context.parameter === undefined) throw unsupported('a parameter');
        return this.context.parameter(text);
      case 'unary':
        return this.unary(node);
      case 'binary':
        return this.binary(node);
      case 'ternary': {
        const range = between(this.value(node.value), this.value(node.lo), this.value(node.hi));
        return node.op === 'BETWEEN' ? range : not(range);
      }
      default:
        if (isSubquery(node) && this.context.subquery) return this.context.subquery(node, 'value')[0];
        throw unsupported(nameOfFeature(node));
    }
  }

  private column({ kind, text }: Token): Expression {
    try {
      return this.context.column(text);
    } catch (error) {
      if (kind !== 'name' || !(error instanceof FrcError) || error.kind !== 'not-found') throw error;
      throw new FrcError(error.kind, `${error.message}. Text goes in single quotes`);
    }
  }

  private unary({ op, operand, opSchema }: ExprUnary): Expression {
    if (opSchema) throw unsupported('OPERATOR');
    if (op === 'NOT') return not(this.condition(operand));
    if (op === '+' || op === '-') return signed(op, this.value(operand));
    const test = is(this.value(operand), IS_VALUES[op.replace(/.* /, '')]);
    return op.startsWith('IS NOT') ? not(test) : test;
  }

  private binary(node: ExprBinary): Expression {
    const { op, left, right, opSchema } = node;
    if (opSchema) throw unsupported('OPERATOR');
    if (op === 'AND' || op === 'OR') return this.chain(node);
    if (op in TRUTH_BY_ORDER) return compare(op as Comparison, this.value(left), this.value(right));
    // The parser binds || tighter than arithmetic, and DuckDB looser.
    const isJoined = (side: Expr): boolean =>
      side.type === 'binary' && side.op === '||' && !this.syntax.isParenthesized(side);
    if (/^[-+*/%]$/.test(op) && [left, right].some(isJoined))
      throw new FrcError('usage', 'arithmetic beside || needs parentheses');
    if (/^[-+]$/.test(op) && isInterval(right)) return bindShift(this, this.value(left), right, op === '-');
    if (op === '+' && isInterval(left)) return bindShift(this, this.value(right), left, false);
    if (/^[-+*/%]$/.test(op))
      return arithmetic(op as Operator, this.value(left), this.value(right), this.context.strict);
    if (op === '||') return concatenation([this.value(left), this.value(right)]);
    const [, negated, name] = /^(NOT )?(IN|I?LIKE)$/.exec(op) ?? [];
    if (name === undefined) throw unsupported(`the operator ${op}`);
    const operand = this.value(left);
    const test =
      name === 'IN'
        ? among(operand, this.list(right))
        : like(operand, this.value(right), this.syntax.tokenOf(right).escapeMark ?? '', name === 'ILIKE');
    return negated ? not(test) : test;
  }

  private list(node: Expr): Expression[] {
    if (isSubquery(node) && this.context.subquery) return this.context.subquery(node, 'list');
    if (!this.syntax.isParenthesized(node)) throw new FrcError('usage', 'IN takes a list in parentheses');
    const { items } = this.syntax.tokenOf(node);
    if (items) return items.map(constantOf);
    return (node.type === 'list' ? node.expressions : [node]).map((item) => this.expression(item));
  }

  /** A loop, so that a long row of ORs does not count as nesting. */
  private chain(node: ExprBinary): Expression {
    const parts: Expr[] = [];
    let rest: Expr = node;
    for (; rest.type === 'binary' && rest.op === node.op; rest = rest.left) parts.push(rest.right);
    const operands = [rest, ...parts.reverse()].map((part) => this.condition(part));
    return junction(node.op === 'AND' ? 'and' : 'or', operands);
  }
}

export function parseCondition(sql: string, scope: Scope, parameters?: BoundValues): Expression {
  if (typeof sql !== 'string') throw new FrcError('usage', 'a condition is a string of SQL');
  const syntax = new Syntax({ text: sql, subject: 'condition' });
  const column = (name: string, table?: string): Expression => {
    if (table !== undefined) throw new FrcError('usage', 'a name with a dot goes in double quotes');
    return scope(name);
  };
  return new Binder(syntax, { column, parameter: parametersOf(parameters, syntax.parameters) }).condition(
    syntax.root as Expr,
  );
}
