// Builds and types calls, casts and choices.
import { FrcError } from '../errors.js';
import { alternatives, convert, describeType, folded, isNumber, stringOf } from './coerce.js';
import { compare, is, junction } from './conditions.js';
import { constant, DOUBLE, type Expression, INTEGER, type Typed } from './expression.js';
import { canCast } from './functions/casts.js';
import { TIMESTAMP } from './functions/dates.js';
import type { Parameter } from './functions/definition.js';
import { FUNCTIONS } from './functions/index.js';

export interface Target extends Typed {
  /** The range of an exact number. */
  least?: bigint;
  greatest?: bigint;
  /** Rounded to 32 bits. */
  single?: boolean;
}

const WANTED: Record<Parameter, string> = {
  text: 'text',
  integer: 'a whole number',
  number: 'a number',
  double: 'a number',
  moment: 'a date or a timestamp',
  clock: 'a time or a timestamp',
  any: 'a value',
};

function fitted(input: Expression, parameter: Parameter): Expression | undefined {
  const { type, scale } = input;
  if (type === 'null' || parameter === 'any') return input;
  if (parameter === 'text') return type === 'text' ? input : undefined;
  if (parameter === 'integer') return type === 'exact' && scale === 0 ? input : undefined;
  if (parameter === 'number') return isNumber(input) ? input : undefined;
  if (parameter === 'double') return isNumber(input) ? convert(input, DOUBLE) : undefined;
  if (stringOf(input) !== undefined) return convert(input, TIMESTAMP);
  return type === 'date' || type === 'timestamp' || (type === 'time' && parameter === 'clock') ? input : undefined;
}

export function call(name: string, given: readonly Expression[]): Expression {
  const { takes, optional = 0, repeats, gives } = FUNCTIONS[name];
  if (given.length < takes.length - optional || (given.length > takes.length && !repeats)) {
    const count = optional > 0 ? `${takes.length - optional} or ${takes.length}` : takes.length;
    throw new FrcError('usage', `${name} takes ${count} argument${count === 1 ? '' : 's'}, not ${given.length}`);
  }
  const inputs = given.map((input, at) => {
    const parameter = takes[Math.min(at, takes.length - 1)];
    const fit = fitted(input, parameter);
    if (fit) return fit;
    throw new FrcError('usage', `${name} needs ${WANTED[parameter]}, and found ${describeType(input)}`);
  });
  const { type, scale } = typeof gives === 'function' ? gives(inputs) : gives;
  if (inputs.some((input) => input.type === 'null')) return constant({ type, scale }, null);
  return folded({ kind: 'call', type, scale, name, inputs });
}

export function cast(operand: Expression, target: Target): Expression {
  const { type, scale, least, greatest, single } = target;
  if (operand.type === 'null') return constant(target, null);
  if (!canCast(operand.type, type))
    throw new FrcError('usage', `cannot cast ${describeType(operand)} to ${describeType(target)}`);
  if (single) return call('as float', [cast(operand, DOUBLE)]);
  const widens = (operand.type === 'exact' && type === 'double') || (operand.type === 'date' && type === 'timestamp');
  if (widens || (operand.type === type && type !== 'exact')) return convert(operand, { type, scale });
  const range = [least, greatest].flatMap((end) => (end === undefined ? [] : [constant(INTEGER, end)]));
  return folded({ kind: 'call', type, scale, name: 'cast as', inputs: [operand, ...range] });
}

/** `results` has one more than `conditions`, for when none is true. */
export function choice(conditions: readonly Expression[], results: readonly Expression[]): Expression {
  const alike = alternatives(results);
  const inputs = alike.flatMap((result, at) => (at < conditions.length ? [conditions[at], result] : [result]));
  return folded({ kind: 'case', type: alike[0].type, scale: alike[0].scale, inputs });
}

export function coalesce(given: readonly Expression[]): Expression {
  const inputs = alternatives(given);
  return folded({ kind: 'coalesce', type: inputs[0].type, scale: inputs[0].scale, inputs });
}

/** The least or the greatest of the values that are not null. */
export function extreme(operator: '<=' | '>=', given: readonly Expression[]): Expression {
  const inputs = alternatives(given);
  const beatsLater = inputs.slice(0, -1).map((input, at) =>
    junction(
      'and',
      inputs.slice(at + 1).map((later) => junction('or', [compare(operator, input, later), is(later, null)])),
    ),
  );
  return choice(beatsLater, inputs);
}
