// Counts a column's cells by kind, with an example of each, so that a message can say why it has its type.

/** A `code` is a number with zeros or letters that it would lose; a `quantity` is a number, a space and a unit. */
export type CellKind =
  | 'integer'
  | 'decimal'
  | 'float'
  | 'percentage'
  | 'boolean'
  | 'date'
  | 'time'
  | 'timestamp'
  | 'code'
  | 'quantity'
  | 'text';

export interface Tally {
  count: number;
  /** The field as written, a character for each byte. */
  example: string;
}

export interface Census {
  kinds: Partial<Record<CellKind, Tally>>;
  /** Whether its numbers fit as well with point and comma exchanged; undefined if they have neither. */
  twoWays?: boolean;
  /** A number that has a point or a comma. */
  marked?: string;
}

export function talliesOf(census: Census | undefined): [CellKind, Tally][] {
  return Object.entries(census?.kinds ?? {}) as [CellKind, Tally][];
}

export function addTally(kinds: Census['kinds'], kind: CellKind, { count, example }: Tally): void {
  kinds[kind] = { count: count + (kinds[kind]?.count ?? 0), example: kinds[kind]?.example ?? example };
}

export function mergeCensus(left: Census | undefined, right: Census | undefined): Census | undefined {
  if (left === undefined || right === undefined) return left ?? right;
  const kinds = { ...left.kinds };
  for (const [kind, tally] of talliesOf(right)) addTally(kinds, kind, tally);
  return {
    kinds,
    twoWays: left.twoWays === false ? false : (right.twoWays ?? left.twoWays),
    marked: left.marked ?? right.marked,
  };
}
