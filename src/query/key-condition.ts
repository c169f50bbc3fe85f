import { FrcError } from '../errors.js';
import { printable } from '../printable.js';
import type { Value } from '../types.js';
import { readConstant } from './coerce.js';
import { compare, is } from './conditions.js';
import { BOOLEAN, constant, DOUBLE, type Expression, TEXT } from './expression.js';
import { bytesOf, parseExact } from './scalars.js';
import type { Scope } from './scope.js';

function constantFor(column: Expression, value: NonNullable<Value>): Expression {
  if (typeof value === 'boolean') return constant(BOOLEAN, BigInt(value));
  if (!['string', 'number', 'bigint'].includes(typeof value))
    throw new FrcError('usage', 'the value must be a string, a number, a bigint, a boolean or null');
  if (typeof value === 'string' && column.type !== 'exact') return constant(TEXT, bytesOf(value));
  // A number stands for its shortest digits: 0.1 is a tenth, as it is in a row.
  const exact = parseExact(String(value).trim());
  if (exact) return constant({ type: 'exact', scale: exact.scale }, exact.digits);
  return typeof value === 'string' ? readConstant(value, column) : constant(DOUBLE, value);
}

/** One equality for each column of the key. */
export function keyConditions(key: Readonly<Record<string, Value>>, scope: Scope): Expression[] {
  if (typeof key !== 'object' || key === null || Array.isArray(key))
    throw new FrcError('usage', 'a key is an object of column names and values');
  return Object.entries(key).map(([name, value]) => {
    const column = scope(name);
    try {
      return value === null ? is(column, null) : compare('=', column, constantFor(column, value));
    } catch (error) {
      if (!(error instanceof FrcError)) throw error;
      throw new FrcError(error.kind, `in the key "${printable(name)}": ${error.message}`);
    }
  });
}
