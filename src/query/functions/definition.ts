import type { Expression, ExpressionOf, Scalar, Typed } from '../expression.js';

/** `double` takes any number as a double, `moment` a date or a timestamp, and `clock` a time too. */
export type Parameter = 'text' | 'integer' | 'number' | 'double' | 'moment' | 'clock' | 'any';

/** A function whose result is null if any input is. */
export interface Definition {
  takes: Parameter[];
  /** How many of the last may be left out. */
  optional?: number;
  /** The last may be repeated. */
  repeats?: boolean;
  isDatePart?: boolean;
  gives: Typed | ((inputs: Expression[]) => Typed);
  apply(values: never[], call: ExpressionOf<'call'>): Scalar | null;
}
