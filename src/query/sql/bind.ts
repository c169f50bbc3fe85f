// Turns a syntax tree into a typed expression, and refuses by name what it does not know.
import type { Expr, ExprBinary, ExprCast, ExprUnary } from 'pgsql-ast-parser';
import { FrcError } from '../../errors.js';
import { arithmetic, readConstant, signed } from '../coerce.js';
import { among, asCondition, between, compare, is, junction, like, not } from '../conditions.js';
import type { Comparison, Operator } from '../expression.js';
import {
  BOOLEAN,
  constant,
  DOUBLE,
  type Expression,
  NULL,
  TEXT,
  TRUTH_BY_ORDER,
  type ValueType,
} from '../expression.js';
import { bytesOf, parseExact, parseInstant } from '../scalars.js';
import type { Scope } from '../scope.js';
import { Syntax } from './parse.js';
import type { Token } from './tokens.js';

const MAX_DEPTH = 250;
const LITERAL_TYPES = new Map<string, ValueType>([
  ['date', 'date'],
  ['time', 'time'],
  ['timestamp', 'timestamp'],
  ['datetime', 'timestamp'],
  ['timestamp without time zone', 'timestamp'],
  ['timestamptz', 'timestamp'],
  ['timestamp with time zone', 'timestamp'],
]);
const IS_VALUES: Record<string, boolean | null> = { NULL: null, TRUE: true, FALSE: false };

function unsupported(what: string): FrcError {
  return new FrcError('usage', `${what} is not supported`);
}

function nameOfFeature(node: Expr): string {
  if (node.type === 'call') return `the function ${node.function.name}`;
  if (node.type === 'list') return 'a list outside IN';
  if (node.type === 'arrayIndex') return 'a subscript';
  return /select|union|with|values/.test(node.type) ? 'a subquery' : node.type.toUpperCase();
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

class Binder {
  private readonly syntax: Syntax;
  private readonly scope: Scope;
  private depth = 0;
  /** The error that already names its place. */
  private located: unknown;

  constructor(syntax: Syntax, scope: Scope) {
    this.syntax = syntax;
    this.scope = scope;
  }

  condition(node: Expr): Expression {
    return this.at(node, () => asCondition(this.bind(node)));
  }

  private at(node: Expr, build: () => Expression): Expression {
    try {
      if (++this.depth > MAX_DEPTH) throw new FrcError('limit', `operators nest more than ${MAX_DEPTH} deep`);
      return build();
    } catch (error) {
      if (error instanceof FrcError && error !== this.located) {
        this.located = this.syntax.errorIn(node, error.message, error.kind);
        throw this.located;
      }
      throw error;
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
    const { kind, text } = token;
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
        return this.scope(text);
      case 'ref':
        if (node.table) throw new FrcError('usage', 'a name with a dot goes in double quotes');
        if (kind === 'mark') throw unsupported('*');
        return this.column(token);
      case 'cast':
        return this.literal(node);
      case 'unary':
        return this.unary(node);
      case 'binary':
        return this.binary(node);
      case 'ternary': {
        const range = between(this.value(node.value), this.value(node.lo), this.value(node.hi));
        return node.op === 'BETWEEN' ? range : not(range);
      }
      default:
        throw unsupported(nameOfFeature(node));
    }
  }

  private column({ kind, text }: Token): Expression {
    try {
      return this.scope(text);
    } catch (error) {
      if (kind !== 'name' || !(error instanceof FrcError) || error.kind !== 'not-found') throw error;
      throw new FrcError(error.kind, `${error.message}. Text goes in single quotes`);
    }
  }

  private literal({ operand, to }: ExprCast): Expression {
    const name = to.kind === 'array' || to.config || to.schema ? '' : to.name;
    const type = LITERAL_TYPES.get(name);
    if (name === 'interval') throw unsupported('INTERVAL');
    if (type === undefined || operand.type !== 'string')
      throw unsupported('CAST, except of a string to DATE, TIME or TIMESTAMP,');
    const { text } = this.syntax.tokenOf(operand);
    // DuckDB would drop the offset, which nobody who writes one expects.
    if (!/tz|with time/.test(name) && parseInstant(text.trim())?.offset)
      throw new FrcError('usage', 'a value with an offset from UTC needs TIMESTAMPTZ');
    return readConstant(text, { type, scale: 0 });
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
    if (/^[-+*/%]$/.test(op)) return arithmetic(op as Operator, this.value(left), this.value(right));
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
    if (!this.syntax.isParenthesized(node)) throw new FrcError('usage', 'IN takes a list in parentheses');
    const { items } = this.syntax.tokenOf(node);
    if (items) return items.map(constantOf);
    return (node.type === 'list' ? node.expressions : [node]).map((item) => this.at(item, () => this.bind(item)));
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

export function parseCondition(sql: string, scope: Scope): Expression {
  if (typeof sql !== 'string') throw new FrcError('usage', 'a condition is a string of SQL');
  const syntax = new Syntax(sql);
  return new Binder(syntax, scope).condition(syntax.root);
}
