// Plans. They are plain data, so a part of one can be sent to a thread.
import type { Expression, Scalar } from '../../query/expression.js';
import type { JoinMethod } from '../../sql-types.js';
import { KIND, type Kind } from '../vectors/vector.js';
import { idOf, type Reference } from './attributes.js';

/** An attribute as an operator hands it on. Those of a compressed kind are the operator's tag. */
export interface Slot {
  reference: Reference;
  kind: Kind;
}

export interface Computed {
  reference: Reference;
  expression: Expression;
}

/** `count` has no input for `count(*)`. */
export interface Aggregate {
  reference: Reference;
  name: 'count' | 'sum' | 'min' | 'max';
  input: Expression | undefined;
}

export interface Ordering {
  expression: Expression;
  descending: boolean;
  nullsFirst: boolean;
}

/** Of the probing side and of the built side. */
export type KeyPair = [Expression, Expression];

export interface Join {
  kind: 'join';
  method: JoinMethod;
  /** It keeps every row of the probing side. */
  outer: boolean;
  /** The side that probes. */
  input: Plan;
  built: Plan;
  keys: KeyPair[];
  residual: Expression | undefined;
  /** An index of the fact table that leads from the `places` of the built rows to the fact rows. */
  bitmapJoin?: { name: string; places: Reference };
}

export type Operation =
  /** A list of rows. */
  | { kind: 'values'; values: (Scalar | null)[][]; source: string; indexes?: string[] }
  /** The condition is one that bounds, indexes and stored integers can judge. */
  | { kind: 'scan'; table: number; name: string; condition: Expression | undefined; indexes: string[] }
  | { kind: 'filter'; input: Plan; condition: Expression }
  /** Hands on some of its input's columns, each of the kind that `columns` gives, and works out the others. */
  | { kind: 'project'; input: Plan; computed: Computed[] }
  | Join
  /** Its columns are the keys and then the aggregates. */
  | { kind: 'group'; input: Plan; keys: Computed[]; aggregates: Aggregate[] }
  /** Only the `first` rows are wanted. */
  | { kind: 'sort'; input: Plan; orderings: Ordering[]; first: number }
  | { kind: 'limit'; input: Plan; offset: number; limit: number };

export type Plan = Operation & {
  /** What its rows and time are counted under. */
  id: number;
  columns: Slot[];
  /** An estimate. */
  rows: number;
};

export type PlanOf<Name> = Plan & { kind: Name };

export const kindsOf = (columns: readonly Slot[]): Kind[] => columns.map(({ kind }) => kind);

export function placeOf(columns: readonly Slot[], reference: Reference): number {
  return columns.findIndex((slot) => idOf(slot.reference) === idOf(reference));
}

export function isCoded(columns: readonly Slot[], expression: Expression): boolean {
  return expression.kind === 'column' && columns[placeOf(columns, expression)]?.kind === KIND.code;
}

export function inputsOf(plan: Plan): Plan[] {
  return plan.kind === 'join' ? [plan.input, plan.built] : 'input' in plan ? [plan.input] : [];
}

/** What an operator works out from its inputs' columns. */
export function expressionsOf(plan: Operation): Expression[] {
  switch (plan.kind) {
    case 'filter':
      return [plan.condition];
    case 'project':
      return plan.computed.map(({ expression }) => expression);
    case 'join':
      return [...plan.keys.flat(), plan.residual ?? [], plan.bitmapJoin?.places ?? []].flat();
    case 'group':
      return [...plan.keys.map(({ expression }) => expression), ...plan.aggregates.flatMap(({ input }) => input ?? [])];
    case 'sort':
      return plan.orderings.map(({ expression }) => expression);
    default:
      return [];
  }
}
