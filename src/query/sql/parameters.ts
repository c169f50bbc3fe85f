import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import type { BoundValues } from '../../types.js';
import { BOOLEAN, constant, DOUBLE, type Expression, INTEGER, NULL, TEXT } from '../expression.js';
import { TIMESTAMP } from '../functions/dates.js';
import { checkRange } from '../functions/range.js';
import { bytesOf, parseExact } from '../scalars.js';

const TICKS_PER_MILLISECOND = 1_000_000n;

function constantOf(name: string, value: unknown): Expression {
  if (value === null) return NULL;
  if (typeof value === 'string') return constant(TEXT, bytesOf(value));
  if (typeof value === 'boolean') return constant(BOOLEAN, BigInt(value));
  if (typeof value === 'bigint') return constant(INTEGER, value);
  if (typeof value === 'number') {
    // It stands for its shortest digits, as if they were written: 0.1 is a tenth.
    const exact = /e/.test(String(value)) ? undefined : parseExact(String(value));
    return exact ? constant({ type: 'exact', scale: exact.scale }, exact.digits) : constant(DOUBLE, value);
  }
  if (value instanceof Date && !Number.isNaN(value.getTime()))
    return constant(TIMESTAMP, checkRange(BigInt(value.getTime()) * TICKS_PER_MILLISECOND, TIMESTAMP));
  throw new FrcError(
    'usage',
    `the parameter $${printable(name)} must be a string, a number, a bigint, a boolean, a Date or null`,
  );
}

/** `used` has the names or numbers that the SQL mentions. */
export function parametersOf(given: BoundValues | undefined, used: readonly string[]): (name: string) => Expression {
  if (given !== undefined && (typeof given !== 'object' || given === null))
    throw new FrcError('usage', 'the parameters are an array or an object');
  const entries = Array.isArray(given)
    ? given.map((value, at) => [String(at + 1), value] as const)
    : Object.entries(given ?? {});
  const values = new Map(entries.map(([name, value]) => [name, constantOf(name, value)]));
  const unused = [...values.keys()].find((name) => !used.includes(name));
  if (unused !== undefined) throw new FrcError('usage', `the SQL has no parameter $${printable(unused)}`);
  return (name) => {
    const value = values.get(name);
    if (value === undefined) throw new FrcError('usage', `the parameter $${printable(name)} has no value`);
    return value;
  };
}
