// A rectangle's two edges are two columns, so that nothing depends on which of them is the lower.

/** The kinds of coordinate. Only finite ones lie in a frame, so the others cannot stretch it. Permanent. */
export const FINITE = 1;
export const NULL = 2;
export const ABOVE = 4;
export const BELOW = 8;
export const ALL_KINDS = 15;

/** Some values of one column: their kinds, and bounds on the finite ones. With none of those, `low` is above `high`. */
export interface Span {
  kinds: number;
  low: number;
  high: number;
}

/** A span for each of the key's columns. */
export type Box = readonly Span[];

export interface Entry {
  box: Box;
  /** A row's id, or a child's offset. */
  pointer: number;
  /** A child's length; 0 for a row. */
  length: number;
}

/** A null is given as NaN. */
export function spanOf(coordinate: number): Span {
  if (Number.isFinite(coordinate)) return { kinds: FINITE, low: coordinate, high: coordinate };
  return { kinds: coordinate > 0 ? ABOVE : coordinate < 0 ? BELOW : NULL, low: Infinity, high: -Infinity };
}

export function emptyBox(columns: number): Span[] {
  return Array.from({ length: columns }, () => ({ kinds: 0, low: Infinity, high: -Infinity }));
}

export function widen(frame: Span[], box: Box): void {
  for (let column = 0; column < frame.length; column++) {
    const span = frame[column];
    const { kinds, low, high } = box[column];
    span.kinds |= kinds;
    if (low < span.low) span.low = low;
    if (high > span.high) span.high = high;
  }
}

/** The least box that holds the entries, and `around`. */
export function frameOf(entries: readonly Entry[], around: Box = entries[0].box): Box {
  const frame = around.map((span) => ({ ...span }));
  for (const { box } of entries) widen(frame, box);
  return frame;
}

export function contains(outer: Box, inner: Box): boolean {
  for (let column = 0; column < outer.length; column++) {
    const { kinds, low, high } = inner[column];
    if (kinds & ~outer[column].kinds || low < outer[column].low || high > outer[column].high) return false;
  }
  return true;
}

/** Where a box lies in a dimension, given by its columns. Nulls come last. */
export function centreOf(box: Box, columns: readonly number[]): number {
  let sum = 0;
  for (const column of columns) {
    const { kinds, low, high } = box[column];
    if (kinds & FINITE) sum += (low + high) / 2;
    else return kinds & BELOW ? -Infinity : kinds & ABOVE ? Number.MAX_VALUE : Infinity;
  }
  return sum / columns.length;
}
