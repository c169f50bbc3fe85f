// Binds CASE, CAST, INTERVAL and calls.
import type { Expr, ExprCall, ExprCase, ExprCast, ExprExtract, ExprSubstring } from 'pgsql-ast-parser';
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import { call, cast, choice, coalesce, extreme, type Target } from '../calls.js';
import { convert, describeType, readConstant, stringOf } from '../coerce.js';
import { compare } from '../conditions.js';
import { constant, type Expression, INTEGER, NULL, TEXT } from '../expression.js';
import { parseInterval, TIMESTAMP } from '../functions/dates.js';
import { FUNCTIONS } from '../functions/index.js';
import { parseInstant, tenTo } from '../scalars.js';
import type { Binder } from './bind.js';

const whole = (bits: bigint): Target => ({ ...INTEGER, least: -(2n ** (bits - 1n)), greatest: 2n ** (bits - 1n) - 1n });
const TARGETS: [RegExp, Target][] = [
  [/^(?:tinyint|int1)$/, whole(8n)],
  [/^(?:smallint|int2)$/, whole(16n)],
  [/^(?:int|integer|int4)$/, whole(32n)],
  [/^(?:bigint|int8)$/, whole(64n)],
  [/^hugeint$/, whole(128n)],
  [/^(?:double|double precision|float8)$/, { type: 'double', scale: 0 }],
  [/^(?:real|float|float4)$/, { type: 'double', scale: 0, single: true }],
  [/^(?:text|varchar|char|string|character(?: varying)?)$/, TEXT],
  [/^bool(?:ean)?$/, { type: 'boolean', scale: 0 }],
  [/^date$/, { type: 'date', scale: 0 }],
  [/^time$/, { type: 'time', scale: 0 }],
  [/^(?:datetime|timestamp(?:tz| with(?:out)? time zone)?)$/, TIMESTAMP],
];
/** The functions that are made of other expressions. */
const COMPOSED = /^(?:coalesce|least|greatest|concat|nullif|date_part)$/;
// biome-ignore format: a table
const SYNONYMS = new Map([
  ['substr', 'substring'], ['len', 'length'], ['char_length', 'length'], ['instr', 'strpos'], ['ceiling', 'ceil'],
  ['pow', 'power'], ['ifnull', 'coalesce'], ['datepart', 'date_part'], ['lcase', 'lower'], ['ucase', 'upper'],
  ['dayofweek', 'dow'], ['dayofyear', 'doy'], ['datediff', 'date_diff'],
]);

export function unsupported(what: string): FrcError {
  return new FrcError('usage', `${what} is not supported`);
}

function targetOf({ to }: ExprCast): Target {
  if (to.kind === 'array' || to.schema) throw unsupported('CAST to this type');
  if (to.name === 'interval') throw unsupported('an INTERVAL that is not added to a date or a timestamp');
  if (to.name === 'decimal' || to.name === 'numeric') {
    const [digits, scale = 0] = to.config ?? [18, 3];
    if (digits < 1 || digits > 38 || scale > digits)
      throw new FrcError('usage', 'a DECIMAL has from 1 to 38 digits, and no more places than digits');
    return { type: 'exact', scale, least: 1n - tenTo(digits), greatest: tenTo(digits) - 1n };
  }
  const target = TARGETS.find(([pattern]) => pattern.test(to.name))?.[1];
  if (target === undefined || (to.config && target.type !== 'text'))
    throw unsupported(`CAST to ${printable(to.name.toUpperCase())}${to.config ? '(…)' : ''}`);
  return target;
}

export function bindCast(binder: Binder, node: ExprCast): Expression {
  const [target, operand] = [targetOf(node), binder.expression(node.operand)];
  const text = stringOf(operand);
  if (text === undefined || !/date|time/.test(target.type)) return cast(operand, target);
  const zoned = node.to.kind !== 'array' && /tz|with time/.test(node.to.name);
  // DuckDB would drop the offset, which nobody who writes one expects.
  if (!zoned && parseInstant(text.trim())?.offset)
    throw new FrcError('usage', 'a value with an offset from UTC needs TIMESTAMPTZ');
  return target.type === 'date' && parseInstant(text.trim()) ? cast(operand, target) : readConstant(text, target);
}

export function isInterval(node: Expr): node is ExprCast {
  return node.type === 'cast' && node.to.kind !== 'array' && node.to.name === 'interval';
}

export function bindShift(binder: Binder, operand: Expression, interval: ExprCast, back: boolean): Expression {
  const text = stringOf(binder.expression(interval.operand));
  if (text === undefined) throw unsupported('an INTERVAL that is not a constant');
  if (!/date|timestamp|null/.test(operand.type)) throw unsupported(`adding an INTERVAL to ${describeType(operand)}`);
  const parts = parseInterval(text).map((part) => constant(INTEGER, back ? -part : part));
  return call('+ interval', [convert(operand, TIMESTAMP), ...parts]);
}

export function bindCase(binder: Binder, node: ExprCase): Expression {
  const subject = node.value && binder.expression(node.value);
  const conditions = node.whens.map(({ when }) =>
    subject ? compare('=', subject, binder.expression(when)) : binder.condition(when),
  );
  const results = node.whens.map(({ value }) => binder.expression(value));
  return choice(conditions, [...results, node.else ? binder.expression(node.else) : NULL]);
}

export function concatenation(parts: Expression[]): Expression {
  return call(
    '||',
    parts.map((part) => cast(part, TEXT)),
  );
}

function datePart(part: string | undefined, operand: Expression): Expression {
  if (part === undefined) throw unsupported('a part of a date that is not a constant');
  const name = part.toLowerCase().replace(/s$/, '');
  const known = SYNONYMS.get(name) ?? name;
  if (!FUNCTIONS[known]?.isDatePart) throw unsupported(`the part ${printable(part)} of a date`);
  return call(known, [operand]);
}

function callNamed(name: string, inputs: Expression[]): Expression {
  const empty = constant(TEXT, '');
  if (inputs.length > 0) {
    if (name === 'coalesce') return coalesce(inputs);
    if (name === 'least' || name === 'greatest') return extreme(name === 'least' ? '<=' : '>=', inputs);
    if (name === 'concat') return concatenation(inputs.map((input) => coalesce([cast(input, TEXT), empty])));
  }
  if (inputs.length === 2) {
    if (name === 'nullif') return choice([compare('=', inputs[0], inputs[1])], [NULL, inputs[0]]);
    if (name === 'date_part') return datePart(stringOf(inputs[0]), inputs[1]);
  }
  if (COMPOSED.test(name)) throw new FrcError('usage', `${name} does not take ${inputs.length} arguments`);
  return call(name, inputs);
}

export function bindCall(binder: Binder, node: ExprCall | ExprExtract | ExprSubstring): Expression {
  const bind = (input: Expr): Expression => binder.expression(input);
  if (node.type === 'extract') return datePart(binder.syntax.nameOf(node.field.name), bind(node.from));
  if (node.type === 'substring') {
    const start = node.from ? bind(node.from) : constant(INTEGER, 1n);
    return call('substring', [bind(node.value), start, ...(node.for ? [bind(node.for)] : [])]);
  }
  const written = binder.syntax.nameOf(node.function.name).toLowerCase();
  const name = SYNONYMS.get(written) ?? written;
  if (node.over) throw unsupported('a window function');
  if (node.orderBy || node.withinGroup) throw unsupported('ORDER BY in a function');
  if (node.function.schema) throw unsupported('a function with a dot in its name');
  const aggregate = binder.context.aggregate?.(node);
  if (aggregate) return aggregate;
  const [first] = node.args;
  if (name === 'exists' && binder.context.subquery && node.args.length === 1)
    return binder.context.subquery(first, 'exists')[0];
  if (name === 'position' && node.args.length === 1 && first.type === 'binary' && first.op === 'IN')
    return call('strpos', [bind(first.right), bind(first.left)]);
  const isKnown = /^\w+$/.test(name) && name in FUNCTIONS;
  if (!isKnown && !COMPOSED.test(name)) throw unsupported(`the function ${printable(written)}`);
  if (node.distinct || node.filter) throw unsupported(`DISTINCT or FILTER with ${name}`);
  return callNamed(name, node.args.map(bind));
}
